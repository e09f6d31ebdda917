/**
 * Line charts as SVG text, with no AWT and no fonts to load. A {@link batsnet.internal.plot.Chart}
 * holds panels, and a panel holds series and marked points.
 */
package batsnet.internal.plot;
