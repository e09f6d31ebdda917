/**
 * What a source sends, as one sequence of bytes: a file, a device, a stream, or a tree of files and
 * folders. {@link batsnet.internal.source.input.Inputs} opens the paths that a user names as an
 * {@link batsnet.internal.source.input.Input}. Nothing here knows of blocks or sinks.
 */
package batsnet.internal.source.input;
