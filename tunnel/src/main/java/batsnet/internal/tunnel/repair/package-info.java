/**
 * Carries a lane over one link. {@code LaneSender} passes each row on and adds the repairs that
 * {@code RepairRule} asks for. {@code LaneReceiver} takes the packets and reports what it holds.
 */
package batsnet.internal.tunnel.repair;
