/**
 * What carries frames between emulated hosts: lines with or without queues, or one Wi-Fi channel. A
 * medium knows nothing of the protocol, and takes its time from an {@link
 * batsnet.internal.testbed.medium.EventQueue}, so it runs in virtual and in real time alike.
 */
package batsnet.internal.testbed.medium;
