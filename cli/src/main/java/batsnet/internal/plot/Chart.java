package batsnet.internal.plot;

import java.util.List;

/** Rows of panels under one title, on white so that they read in a dark page too. */
public record Chart(String title, List<Panel> panels, int columns) {
  private static final int TITLE_HEIGHT = 36;

  /** A single row. */
  public Chart(String title, List<Panel> panels) {
    this(title, panels, panels.size());
  }

  /** The whole SVG document. */
  public String toSvg() {
    List<PanelDrawing> drawings = panels.stream().map(PanelDrawing::new).toList();
    int width = PanelDrawing.WIDTH * columns;
    int rowHeight = drawings.stream().mapToInt(PanelDrawing::height).max().orElse(0);
    int height = TITLE_HEIGHT + rowHeight * ((drawings.size() + columns - 1) / columns);
    var svg = new Svg();
    svg.add(
        "<svg xmlns='http://www.w3.org/2000/svg' width='%s' height='%s' viewBox='0 0 %s %s'"
            + " font-family='sans-serif' font-size='12' fill='#222'>",
        width, height, width, height);
    svg.add("<title>%s</title>", title);
    svg.add("<rect width='%s' height='%s' fill='white'/>", width, height);
    svg.add("<text x='%s' y='24' text-anchor='middle' font-size='14'>%s</text>", width / 2, title);
    for (int i = 0; i < drawings.size(); i++) {
      svg.add(
          "<g transform='translate(%s %s)'>",
          i % columns * PanelDrawing.WIDTH, TITLE_HEIGHT + i / columns * rowHeight);
      drawings.get(i).draw(svg);
      svg.add("</g>");
    }
    svg.add("</svg>");
    return svg.toString();
  }
}
