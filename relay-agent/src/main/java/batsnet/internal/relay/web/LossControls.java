package batsnet.internal.relay.web;

import batsnet.core.Link;
import batsnet.core.PerLink;
import java.util.function.ObjDoubleConsumer;
import java.util.function.Supplier;

/**
 * The testbed's links, which the page's sliders move. Both functions run on the server's thread.
 *
 * @param loss gives the true loss rates of the moment
 * @param setLoss fixes one link's loss rate, from 0 to 1
 */
public record LossControls(Supplier<PerLink> loss, ObjDoubleConsumer<Link> setLoss) {}
