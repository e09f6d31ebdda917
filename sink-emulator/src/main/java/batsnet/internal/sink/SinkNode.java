package batsnet.internal.sink;

import batsnet.internal.code.Codec;
import batsnet.internal.pathcheck.PathCheckResponder;
import batsnet.internal.route.NodeRouter;
import batsnet.internal.transport.BoundedTable;
import batsnet.internal.transport.DropReason;
import batsnet.internal.transport.Inbound;
import batsnet.internal.transport.Node;
import batsnet.internal.transport.NodeContext;
import batsnet.internal.transport.Outbound;
import batsnet.internal.transport.Router;
import batsnet.internal.transport.Workers.JobKind;
import batsnet.internal.wire.EndpointKey;
import batsnet.internal.wire.FlowCounts;
import batsnet.internal.wire.Packet;
import batsnet.internal.wire.Role;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** The sink: decodes transfers from overheard and recoded packets alike, and stores them. */
public final class SinkNode implements Node {
  /**
   * Twice the admitted transfers, to leave room for sessions that are unproven, refused or
   * finished.
   */
  private static final int MAX_SESSIONS = 2 * Admission.MAX_TRANSFERS;

  /** This cap is never reached, since the sink sends only short answers. */
  private static final long BITS_PER_SECOND = 1_000_000_000;

  private static final long TIDY_INTERVAL_NS = 3_600_000_000_000L;

  private final SinkServices shared;
  private final PathCheckResponder pathChecks;
  private final BoundedTable<Session> sessions =
      new BoundedTable<>(
          MAX_SESSIONS, Session::isDispensable, session -> session.close(Ending.SILENCE));
  private final PacketBudget budget = new PacketBudget();
  private final Admission admission;
  private final Router router;
  private boolean stopped;
  private long tidiedNs;

  public SinkNode(
      Store store,
      SinkSettings settings,
      SinkObserver observer,
      EndpointKey key,
      Codec codec,
      NodeContext context) {
    pathChecks = PathCheckResponder.forFileSink(key);
    router = new NodeRouter(Role.SINK, settings.name(), context);
    shared =
        new SinkServices(
            context,
            key,
            codec,
            new BlockBuffers(),
            store,
            settings,
            observer,
            new SinkWarnings(context),
            sinkId(store, key, context));
    admission = new Admission(sessions.members(), settings.once());
  }

  /** Has the JIT compile the decoder now, so that the first block is solved as fast as the rest. */
  public void warmUp() {
    shared.context().workers().run(JobKind.COMPUTE, shared.codec()::warmUp, () -> {});
  }

  /**
   * Gives up all transfers that are not stored, and takes no more. The result completes when the
   * store is done with them, and the sources of the stored ones have had time to hear so.
   */
  public CompletableFuture<Void> stop() {
    stopped = true;
    sessions.members().forEach(Session::stop);
    CompletableFuture<?>[] closed =
        sessions.members().stream().map(Session::closed).toArray(CompletableFuture<?>[]::new);
    return CompletableFuture.allOf(closed);
  }

  @Override
  public Role role() {
    return Role.SINK;
  }

  @Override
  public String name() {
    return shared.settings().name();
  }

  @Override
  public List<FlowCounts> flows() {
    return sessions.members().stream().filter(Session::isAdmitted).map(Session::counts).toList();
  }

  @Override
  public Router router() {
    return router;
  }

  @Override
  public long bitsPerSecond() {
    return BITS_PER_SECOND;
  }

  @Override
  public void receive(Inbound in) {
    Packet packet = in.packet();
    if (stopped && sessions.hear(packet.transfer(), shared.context().nowNs()) == null) {
      // A stopping sink ignores new transfers. A refusal would make the source fail, where silence
      // lets it wait for a restart.
      return;
    }
    if (packet.type().isTunnelData() || packet.type().isWayBackReport()) {
      shared.context().drops().count(DropReason.UNEXPECTED, in.address());
      return;
    }
    if (pathChecks.take(in, shared.context().nowNs())) {
      return;
    }
    if (packet.type().isSpacing()) {
      Session known = sessions.hear(packet.transfer(), shared.context().nowNs());
      if (known != null) {
        known.takeSpacing(in);
      }
      return;
    }
    boolean data = packet.type().isData();
    if (!data && !shared.key().vouchesFor(packet)) {
      shared.context().drops().count(DropReason.WRONG_KEY, in.address());
      return;
    }
    Session session = sessionOf(packet.transfer());
    if (session == null) {
      shared.context().drops().count(DropReason.OVER_LIMIT, in.address());
    } else if (data) {
      session.takeData(in);
    } else {
      session.takeProbe(in, admission);
    }
  }

  @Override
  public long advance() {
    sessions.removeIf(Session::hasExpired);
    budget.review(sessions.members());
    long wakeNs = Long.MAX_VALUE;
    for (Session session : sessions.members()) {
      wakeNs = Math.min(wakeNs, session.wakeNs());
      session.advance(budget.hasRoomFor(session), admission);
    }
    if (shared.context().nowNs() - tidiedNs >= TIDY_INTERVAL_NS) {
      tidiedNs = shared.context().nowNs();
      shared.context().workers().withOwnIoThread().run(JobKind.IO, shared.store()::tidy, () -> {});
    }
    return wakeNs;
  }

  @Override
  public boolean poll(Outbound out) {
    List<Session> members = sessions.members();
    for (int i = 0; i < members.size(); i++) {
      if (members.get(i).poll(out)) {
        return true;
      }
    }
    return pathChecks.poll(out);
  }

  /**
   * The identifier that sources know this sink by. It follows from the store, so that a restarted
   * sink does not count twice.
   */
  private static long sinkId(Store store, EndpointKey key, NodeContext context) {
    long random = context.secrets().nextLong();
    byte[] identity = store.identity();
    return identity.length == 0 ? random : key.contentId(identity);
  }

  private @Nullable Session sessionOf(long transfer) {
    long nowNs = shared.context().nowNs();
    Session session = sessions.hear(transfer, nowNs);
    if (session != null && session.isDisplaced() && session.isDispensable() && !stopped) {
      // The source of this displaced session is alive after all. A new session has a new challenge,
      // so the source resumes as it would with a restarted sink.
      admission.contest(session.contentId());
      sessions.remove(session);
      session = null;
    }
    if (session == null && sessions.makeRoomFor(transfer, nowNs)) {
      session = new Session(transfer, shared);
      sessions.add(transfer, session, nowNs);
    }
    return session;
  }
}
