/** Files and folders in sorted order, as both ends of a sync go through them. */
package batsnet.internal.listing;
