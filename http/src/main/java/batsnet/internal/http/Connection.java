package batsnet.internal.http;

import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.handler.codec.http.FullHttpRequest;
import java.util.Set;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** One client, which keeps its place only while it completes requests and reads the answers. */
@SuppressWarnings("FutureReturnValueIgnored") // A failed write closes the channel; so does close.
final class Connection extends SimpleChannelInboundHandler<FullHttpRequest> {
  private final ResourceHandler router;

  /** Every open connection of the server, the longest silent first. */
  private final Set<Channel> open;

  private @Nullable Future<?> deadline;

  Connection(ResourceHandler router, Set<Channel> open) {
    this.router = router;
    this.open = open;
  }

  @Override
  public void channelActive(ChannelHandlerContext context) {
    // At the limit, close the connection that has been silent longest, so that idle sockets cannot
    // lock out a health check.
    if (open.size() >= HttpServer.MAX_CONNECTIONS) {
      Channel oldest = open.iterator().next();
      open.remove(oldest);
      oldest.close();
    }
    renew(context.channel());
  }

  @Override
  protected void channelRead0(ChannelHandlerContext context, FullHttpRequest request) {
    if (context.channel().isWritable()) {
      renew(context.channel());
      context.writeAndFlush(router.answer(request).message());
    } else {
      context.close(); // It goes on asking while its answers pile up unread.
    }
  }

  @Override
  public void channelInactive(ChannelHandlerContext context) {
    forget(context.channel());
  }

  /** Closes without logging, since a reset or a truncated request is routine on a radio link. */
  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    context.close();
  }

  /**
   * Restarts the deadline. Only a whole request does so, so a client cannot keep its place by
   * trickling bytes.
   */
  private void renew(Channel channel) {
    forget(channel);
    open.add(channel);
    deadline =
        channel
            .eventLoop()
            .schedule(
                () -> channel.close(), HttpServer.REQUEST_TIMEOUT.toSeconds(), TimeUnit.SECONDS);
  }

  private void forget(Channel channel) {
    open.remove(channel);
    if (deadline != null) {
      deadline.cancel(false);
    }
  }
}
