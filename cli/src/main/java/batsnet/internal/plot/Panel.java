package batsnet.internal.plot;

import java.util.List;

/** One pair of axes, which are fitted to the series and marks that they hold. */
public record Panel(
    String title, String xLabel, String yLabel, List<Series> series, List<Mark> marks) {}
