package batsnet.internal.emulation;

import batsnet.core.BadInputException;
import batsnet.core.Link;
import batsnet.core.PerLink;
import java.util.List;

/** Losses recorded on real radios. The sr and sd traces describe the same broadcast frames. */
public final class Traces implements LossPattern {
  private final List<Trace> traces;
  private final PerLink loss;

  /** Independent links with the same cut-set bound: sr's loss counts only where sd loses too. */
  private final PerLink equivalentLoss;

  /** Takes a trace for each link. Those of sr and sd have the same number of frames. */
  public Traces(Trace sr, Trace rd, Trace sd) {
    traces = List.of(sr, rd, sd);
    loss = new PerLink(sr.loss(), rd.loss(), sd.loss());
    equivalentLoss = new PerLink(sr.lossWhereLost(sd), loss.rd(), loss.sd());
  }

  @Override
  public PerLink lossAt(long elapsedNs) {
    return loss;
  }

  @Override
  public double meanCapacity(long elapsedNs, CutSetBound bound) {
    return bound.at(bound.topology().relays() == 0 ? loss : equivalentLoss);
  }

  @Override
  public void checkBurst(double burst) {
    throw new BadInputException("a burst length cannot be set for traces, which have their own");
  }

  /** Whether a link lost a frame. Numbers beyond the recording wrap round. */
  public boolean loses(Link link, long frame) {
    return traces.get(link.ordinal()).loses(frame);
  }
}
