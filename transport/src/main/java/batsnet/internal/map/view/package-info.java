/** Joins the states of nodes into one view of nodes, links and flows, and puts that into words. */
package batsnet.internal.map.view;
