package batsnet.internal.cli.output;

import batsnet.core.BadInputException;
import batsnet.internal.plot.Chart;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;

/** The file that {@code --plot} names, checked before the work that fills it. */
public record SvgFile(Path path) {
  public SvgFile {
    if (!path.toString().toLowerCase(Locale.ROOT).endsWith(".svg")) {
      throw new BadInputException("--plot writes SVG, so the name must end in .svg: " + path);
    }
  }

  public void write(Chart chart) throws IOException {
    Files.writeString(path, chart.toSvg());
  }
}
