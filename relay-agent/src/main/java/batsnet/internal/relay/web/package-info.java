/**
 * What {@code --http} serves: the page, the status, the metrics and the routes that steer. Start at
 * {@link batsnet.internal.relay.web.Dashboard}.
 */
package batsnet.internal.relay.web;
