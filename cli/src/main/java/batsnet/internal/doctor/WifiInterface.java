package batsnet.internal.doctor;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** One Wi-Fi interface, what its radio can do, and whether it is set up for that. */
public final class WifiInterface {
  private static final String INTERFACES = "sys/class/net/";
  private static final Pattern MODE = Pattern.compile("(?m)^\\s*type (.+)$");
  private static final Pattern MHZ = Pattern.compile("channel \\d+ \\((\\d{3,5})");
  private static final Pattern SSID = Pattern.compile("(?m)^\\s*ssid (.+)$");
  private static final Pattern BSSID = Pattern.compile("Joined IBSS ([0-9a-f:]{17})");
  private static final Pattern POWER_SAVE = Pattern.compile("Power save: (on|off)");
  private static final Pattern FORWARDING = Pattern.compile("\\b([01])$");
  private static final Pattern DRIVER = Pattern.compile("(?m)^DRIVER=(.+)$");
  private static final String OTHER_ADAPTER = "one of the adapters that pi.md names.";
  private static final String RADIOTAP_LINK = "803";
  private static final String BUILT_IN_DRIVER = "brcmfmac";
  private static final Set<String> SETS_MULTICAST_RATE = Set.of("mt76x0u", "mt76x2u", "rt2800usb");

  private final Linux linux;
  private final String name;
  private final List<Finding> findings = new ArrayList<>();

  private WifiInterface(Linux linux, String name) {
    this.linux = linux;
    this.name = name;
  }

  /** Checks each Wi-Fi interface. */
  public static List<Finding> findings(Linux linux) {
    List<WifiInterface> radios =
        linux.list(INTERFACES).stream()
            .map(name -> new WifiInterface(linux, name))
            .filter(radio -> linux.exists(radio.path("phy80211")))
            .toList();
    List<Finding> all = new ArrayList<>(List.of(count(radios)));
    if (!radios.isEmpty() && !linux.hasIw()) {
      all.add(Finding.warn("iw", "missing, so no radio was checked", "sudo apt install iw"));
    } else {
      for (WifiInterface radio : radios) {
        all.addAll(
            radio.check(radios.stream().filter(each -> each.phy().equals(radio.phy())).toList()));
      }
    }
    return all;
  }

  private static Finding count(List<WifiInterface> interfaces) {
    // Interfaces of one radio share its airtime.
    long radios = interfaces.stream().map(WifiInterface::phy).distinct().count();
    if (radios == 0) {
      return Finding.note(
          "radios", "no Wi-Fi", "On other links, overhearing needs broadcast or multicast too.");
    }
    return Finding.ok("radios", String.valueOf(radios));
  }

  /** {@code siblings} are all interfaces of the same radio. */
  private List<Finding> check(List<WifiInterface> siblings) {
    if (isMonitor()) {
      checkMonitor();
      return findings;
    }
    checkSwitches();
    Optional<Abilities> abilities = linux.iw("phy", phy(), "info").map(Abilities::parse);
    abilities.ifPresent(this::showModes);
    String info = linux.iw("dev", name, "info").orElse("");
    Optional<String> mode = find(MODE, info);
    if (mode.isEmpty()) {
      unreadable("mode", "info");
    } else if (mode.get().equals("IBSS") || mode.get().equals("mesh point")) {
      checkNetwork(mode.get(), info, abilities);
    } else {
      note(
          "mode",
          mode.get() + ", so every packet passes through an access point",
          "For hosts to reach each other directly: " + setUp());
    }
    // In mac80211 only a station dozes, whatever iw shows. The Pi's own radio decides for itself.
    if (mode.orElse("").equals("managed") || driver().equals(BUILT_IN_DRIVER)) {
      checkOff("power saving", POWER_SAVE, "power_save", set("power_save off"));
    }
    abilities.ifPresent(known -> checkOverhearing(known, siblings));
    return findings;
  }

  private void showModes(Abilities radio) {
    if (radio.adHoc() || radio.mesh()) {
      ok(
          "modes",
          !radio.mesh()
              ? "ad-hoc, but no mesh"
              : radio.adHoc() ? "ad-hoc and mesh" : "mesh, but no ad-hoc");
    } else {
      note("modes", "neither ad-hoc nor mesh", "Use an access point, or " + OTHER_ADAPTER);
    }
  }

  private void checkOverhearing(Abilities radio, List<WifiInterface> siblings) {
    Optional<WifiInterface> monitor = siblings.stream().filter(WifiInterface::isMonitor).findAny();
    if (monitor.isPresent()) {
      ok("overhearing", "with --overhear " + monitor.get().name + ", in an open network");
    } else if (radio.monitor()) {
      note("overhearing", "only broadcasts, until it has a monitor", setUp());
    } else {
      note(
          "overhearing",
          "only broadcasts, since its driver has no monitor",
          "For unicast, use " + OTHER_ADAPTER);
    }
  }

  private void checkMonitor() {
    // The lowest bit of the flags, which are hexadecimal, is IFF_UP.
    if (linux.read(path("flags")).orElse("").matches(".*[13579bdf]")) {
      ok("monitor", "up");
    } else {
      warn("monitor", "down", "sudo ip link set " + name + " up");
    }
  }

  private void checkSwitches() {
    for (String entry : linux.list(path("phy80211"))) {
      if (isOne("phy80211/" + entry + "/hard")) {
        warn("switch", "blocked in hardware", "Turn the radio's switch on.");
      } else if (isOne("phy80211/" + entry + "/soft")) {
        warn("switch", "blocked", "Set the Wi-Fi country, then: sudo rfkill unblock wlan");
      }
    }
  }

  private void checkNetwork(String mode, String info, Optional<Abilities> abilities) {
    boolean adHoc = mode.equals("IBSS");
    Optional<String> ssid = find(SSID, info);
    Optional<Integer> megahertz = find(MHZ, info).map(Integer::valueOf);
    // brcmfmac reports a channel even when it has joined nothing. A mesh has no SSID to show.
    if (megahertz.isEmpty() || (adHoc && ssid.isEmpty())) {
      warn("mode", mode + ", but in no network", setUp());
      return;
    }
    ok("mode", mode + " at " + megahertz.get() + " MHz");
    if (adHoc) {
      showBssid(ssid.get());
    } else {
      checkOff("forwarding", FORWARDING, "mesh_param mesh_fwding", set("mesh_param mesh_fwding=0"));
    }
    abilities.ifPresent(radio -> checkHt(adHoc ? radio.htInAdHoc() : radio.ht(), info));
    checkMulticastRate(megahertz.get() < 3000 ? 1 : 6);
  }

  /** Without 802.11n, a radio sends each frame alone, at 54 Mbit/s or less. */
  private void checkHt(boolean declared, String info) {
    if (!declared) {
      note(
          "802.11n",
          "not declared by the driver in this mode",
          "If it is slow, use " + OTHER_ADAPTER);
    } else if (info.contains("no HT")) {
      warn("802.11n", "off", "Join with HT20, as this does: " + setUp());
    } else {
      ok("802.11n", "on");
    }
  }

  /** Hosts that start out of each other's range form separate cells, which merge when they meet. */
  private void showBssid(String ssid) {
    Optional<String> bssid = linux.iw("dev", name, "link").flatMap(link -> find(BSSID, link));
    note(
        "bssid",
        "SSID %s, BSSID %s".formatted(ssid, bssid.orElse("unknown")),
        "Hosts in range must come to show the same. If one stays apart: " + setUp());
  }

  /** Advises on the multicast rate, which Linux lets a user set but not read back. */
  private void checkMulticastRate(int lowestMbit) {
    if (SETS_MULTICAST_RATE.contains(driver())) {
      note(
          "multicast rate",
          "cannot be read; " + lowestMbit + " Mbit/s unless it was set",
          "For faster broadcasts at a shorter range: " + set("mcast_rate 12"));
    } else {
      note(
          "multicast rate",
          "expect " + lowestMbit + " Mbit/s, since most drivers ignore the setting",
          "Give --interface, and no broadcast address to --to, so that unicast can be chosen.");
    }
  }

  private String set(String setting) {
    return "sudo iw dev " + name + " set " + setting;
  }

  private String setUp() {
    return "sudo batsnet-radio up " + name;
  }

  private void checkOff(String check, Pattern value, String get, String cure) {
    Optional<String> state =
        linux
            .iw(("dev " + name + " get " + get).split(" ", -1))
            .flatMap(answer -> find(value, answer));
    if (state.isEmpty()) {
      unreadable(check, "get " + get);
    } else if (state.get().equals("off") || state.get().equals("0")) {
      ok(check, "off");
    } else {
      warn(check, "on", cure);
    }
  }

  private void warn(String check, String found, String cure) {
    findings.add(Finding.warn(name + " " + check, found, cure));
  }

  private void ok(String check, String found) {
    findings.add(Finding.ok(name + " " + check, found));
  }

  private void note(String check, String found, String cure) {
    findings.add(Finding.note(name + " " + check, found, cure));
  }

  private void unreadable(String check, String query) {
    note(check, "cannot be read", "sudo iw dev " + name + " " + query);
  }

  private boolean isMonitor() {
    return linux.read(path("type")).orElse("").equals(RADIOTAP_LINK);
  }

  private String driver() {
    return find(DRIVER, linux.read(path("device/uevent")).orElse("")).orElse("");
  }

  private String phy() {
    return linux.read(path("phy80211/name")).orElse(name);
  }

  private boolean isOne(String file) {
    return linux.read(path(file)).orElse("").equals("1");
  }

  private String path(String file) {
    return INTERFACES + name + "/" + file;
  }

  private static Optional<String> find(Pattern pattern, String text) {
    return pattern.matcher(text).results().findFirst().map((MatchResult match) -> match.group(1));
  }
}
