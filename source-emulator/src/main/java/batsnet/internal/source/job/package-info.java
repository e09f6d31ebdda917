/**
 * What a source is asked to do, as a series of transfers: a {@code Copy}, a {@code Sync} or a
 * {@code WatchingSync}. A job runs on a thread of its own, where it may read files and wait for its
 * {@code Carrier}.
 */
package batsnet.internal.source.job;
