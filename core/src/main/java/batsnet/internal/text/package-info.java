/**
 * Text that people write and read: quantities with units, settings files and key files. Readers
 * accept any spelling that has one meaning, and refuse the rest with one line that names the cause.
 */
package batsnet.internal.text;
