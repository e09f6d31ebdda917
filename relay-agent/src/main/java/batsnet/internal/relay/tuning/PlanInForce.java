package batsnet.internal.relay.tuning;

import batsnet.core.Objective;
import batsnet.internal.plan.TVector;
import batsnet.relay.RelaySettings;

/** The settings, the objective and the t-vectors that a flow follows at present. */
public record PlanInForce(
    RelaySettings settings, Objective objective, TVector byInnovativeRank, TVector byOwnRank) {}
