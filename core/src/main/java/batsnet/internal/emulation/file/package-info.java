/** Reads loss schedules and traces from the files that people and spreadsheets write. */
package batsnet.internal.emulation.file;
