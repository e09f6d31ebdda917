package batsnet.internal.doctor;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** One Wi-Fi interface, checked for what overhearing needs. */
public final class WifiInterface {
  private static final String INTERFACES = "sys/class/net/";
  private static final Pattern MODE = Pattern.compile("(?m)^\\s*type (.+)$");
  private static final Pattern MHZ = Pattern.compile("channel \\d+ \\((\\d{3,5})");
  private static final Pattern SSID = Pattern.compile("(?m)^\\s*ssid (.+)$");
  private static final Pattern BSSID = Pattern.compile("Joined IBSS ([0-9a-f:]{17})");
  private static final Pattern POWER_SAVE = Pattern.compile("Power save: (on|off)");
  private static final Pattern FORWARDING = Pattern.compile("\\b([01])$");
  private static final Pattern DRIVER = Pattern.compile("(?m)^DRIVER=(.+)$");
  private static final String GUIDE = "pi.md shows how.";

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
      radios.forEach(radio -> all.addAll(radio.check()));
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

  private List<Finding> check() {
    checkSwitches();
    String info = linux.iw("dev", name, "info").orElse("");
    Optional<String> mode = find(MODE, info);
    if (mode.isEmpty()) {
      unreadable("mode", "info");
    } else if (mode.get().equals("IBSS") || mode.get().equals("mesh point")) {
      checkNetwork(mode.get(), info);
    } else {
      warn(
          "mode",
          mode.get() + ", so the sink cannot overhear a source here",
          "Join an ad-hoc (IBSS) or 802.11s network; " + GUIDE);
    }
    checkOff("power saving", POWER_SAVE, "power_save", powerSavingCure(mode.orElse("managed")));
    return findings;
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

  private void checkNetwork(String mode, String info) {
    boolean adHoc = mode.equals("IBSS");
    Optional<String> ssid = find(SSID, info);
    Optional<Integer> megahertz = find(MHZ, info).map(Integer::valueOf);
    // brcmfmac reports a channel even when it has joined nothing. A mesh has no SSID to show.
    if (megahertz.isEmpty() || (adHoc && ssid.isEmpty())) {
      warn("mode", mode + ", but in no network", "Join the network; " + GUIDE);
      return;
    }
    findings.add(Finding.ok(name + " mode", mode + " at " + megahertz.get() + " MHz"));
    if (adHoc) {
      showBssid(ssid.get());
    } else {
      checkOff("forwarding", FORWARDING, "mesh_param mesh_fwding", set("mesh_param mesh_fwding=0"));
    }
    checkMulticastRate(megahertz.get() < 3000 ? 1 : 6);
  }

  /** Hosts that start out of each other's range form separate networks under one SSID. */
  private void showBssid(String ssid) {
    Optional<String> bssid = linux.iw("dev", name, "link").flatMap(link -> find(BSSID, link));
    findings.add(
        Finding.note(
            name + " bssid",
            "SSID %s, BSSID %s".formatted(ssid, bssid.orElse("unknown")),
            "Every host must show the same BSSID. If not, join with a fixed one; " + GUIDE));
  }

  /** mac80211 takes this setting only in managed mode, and keeps it when the mode changes. */
  private String powerSavingCure(String mode) {
    return mode.equals("managed")
        ? set("power_save off")
        : "Turn it off in managed mode, before setting the mode to " + mode + "; " + GUIDE;
  }

  private String set(String setting) {
    return "sudo iw dev " + name + " set " + setting;
  }

  /** Advises on the multicast rate, which Linux lets a user set but not read back. */
  private void checkMulticastRate(int lowestMbit) {
    String check = name + " multicast rate";
    String driver = find(DRIVER, linux.read(path("device/uevent")).orElse("")).orElse("");
    findings.add(
        driver.equals("brcmfmac")
            ? Finding.note(
                check,
                "brcmfmac ignores the setting; expect " + lowestMbit + " Mbit/s",
                "For a faster source, give it a USB adapter.")
            : Finding.note(
                check,
                "cannot be read; " + lowestMbit + " Mbit/s unless it was set",
                set("mcast_rate 12")));
  }

  private void checkOff(String check, Pattern value, String get, String cure) {
    Optional<String> state =
        linux
            .iw(("dev " + name + " get " + get).split(" ", -1))
            .flatMap(answer -> find(value, answer));
    if (state.isEmpty()) {
      unreadable(check, "get " + get);
    } else if (state.get().equals("off") || state.get().equals("0")) {
      findings.add(Finding.ok(name + " " + check, "off"));
    } else {
      warn(check, "on", cure);
    }
  }

  private void warn(String check, String found, String cure) {
    findings.add(Finding.warn(name + " " + check, found, cure));
  }

  private void unreadable(String check, String query) {
    findings.add(
        Finding.note(name + " " + check, "cannot be read", "sudo iw dev " + name + " " + query));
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
