package batsnet.internal.plot;

/** A point to single out, such as an optimum. The legend gives its label. */
public record Mark(String label, double x, double y) {}
