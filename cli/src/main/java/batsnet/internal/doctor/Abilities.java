package batsnet.internal.doctor;

import java.util.List;

/** What a radio and its driver can do, as {@code iw phy PHY info} lists it. */
record Abilities(boolean adHoc, boolean mesh, boolean monitor, boolean ht, boolean htInAdHoc) {
  static Abilities parse(String info) {
    List<String> modes = listed(info, "Supported interface modes");
    return new Abilities(
        modes.contains("IBSS"),
        modes.contains("mesh point"),
        // Only such a monitor can stand beside the interface that is in the network.
        listed(info, "software interface modes").contains("monitor"),
        info.contains("HT20"),
        info.contains("Device supports HT-IBSS"));
  }

  private static List<String> listed(String info, String heading) {
    return info.lines()
        .dropWhile(line -> !line.contains(heading))
        .skip(1)
        .map(String::strip)
        .takeWhile(line -> line.startsWith("* "))
        .map(line -> line.substring(2))
        .toList();
  }
}
