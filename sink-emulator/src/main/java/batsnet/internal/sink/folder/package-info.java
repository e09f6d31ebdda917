/**
 * The sink's folder. A {@code Draft} grows under a hidden name as a {@code StagedFile} or a {@code
 * StagedTree}, a {@code ResumeRecord} beside it says how much of it is safe, and {@code Publisher}
 * gives it its name. {@code Partials} limits what unfinished transfers leave behind, and {@code
 * Leftovers} keeps the files of trees that have changed. For a sync, an {@code Inventory} says what
 * is there, and {@code TreeMerger} adds the rest.
 */
package batsnet.internal.sink.folder;
