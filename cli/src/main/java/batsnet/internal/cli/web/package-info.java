/** The page, the status and the metrics that any node serves with {@code --http}. */
package batsnet.internal.cli.web;
