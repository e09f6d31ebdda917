package batsnet.internal.plan;

/**
 * How many recoded packets to send for each batch, and what the model expects of that. On a channel
 * that delivers nothing, every figure is 0.
 *
 * @param tAvg the mean of recoded packets per batch, under either vector
 * @param byInnovativeRank the vector for a batch whose overheard packets the sink has reported
 * @param byOwnRank the vector for a batch of which the relay knows only its own rank
 * @param batches B = ⌈F/E⌉
 * @param expectedRank E, the rank per batch at the sink
 * @param idlePerBatch D/B, in slots
 * @param timeEfficiency E / (t_avg + D/B), in input packets per slot
 * @param packetEfficiency E / (ωM + t_avg), in input packets per slot of transmission
 */
public record Plan(
    double tAvg,
    TVector byInnovativeRank,
    TVector byOwnRank,
    long batches,
    double expectedRank,
    double idlePerBatch,
    double timeEfficiency,
    double packetEfficiency) {}
