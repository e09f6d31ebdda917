package batsnet.internal.doctor;

import static batsnet.internal.doctor.Finding.Severity.NOTE;
import static batsnet.internal.doctor.Finding.Severity.OK;
import static batsnet.internal.doctor.Finding.Severity.WARN;
import static org.assertj.core.api.Assertions.assertThat;

import batsnet.internal.gf.Kernels;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.PrimitiveIterator;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Hosts made of files, with a script in the place of iw. */
class DoctorTest {
  private static final Platform PI = new Platform("Linux aarch64", "neon", "epoll", "openssl");

  @TempDir Path root;
  private String abilities = "adapter.txt";
  private String width = "20 MHz";

  @Test
  void anAdHocRadioDrawsNoWarning() throws IOException {
    radio("wlan0", "phy0");
    iw("IBSS", 2412, "off", "1");

    assertThat(radios()).extracting(Finding::verdict).doesNotContain(WARN);
    assertThat(check("wlan0 mode").found()).isEqualTo("IBSS at 2412 MHz");
    assertThat(check("wlan0 802.11n").found()).isEqualTo("on");
    assertThat(check("wlan0 modes").found()).isEqualTo("ad-hoc and mesh");
    assertThat(check("wlan0 multicast rate").found()).contains("1 Mbit/s");
  }

  @Test
  void aPiAsItComesNeedsTwoCures() throws IOException {
    radio("wlan0", "phy0");
    write("sys/class/net/wlan0/phy80211/rfkill1/soft", "1");
    iw("managed", 2412, "on", "1");

    assertThat(radios())
        .filteredOn(finding -> finding.verdict() == WARN)
        .extracting(Finding::check)
        .containsExactly("wlan0 switch", "wlan0 power saving");
    assertThat(check("wlan0 power saving").cure())
        .isEqualTo("sudo iw dev wlan0 set power_save off");
  }

  @Test
  void anAdHocRadioShowsItsCell() throws IOException {
    radio("wlan0", "phy0");
    iw("IBSS", 2412, "off", "1");

    assertThat(check("wlan0 bssid").found()).isEqualTo("SSID batsnet, BSSID 02:ba:75:00:77:00");
  }

  @Test
  void aChannelWithoutAnSsidIsNoNetwork() throws IOException {
    radio("wlan0", "phy0");
    script("printf 'Interface wlan0\\n\\ttype IBSS\\n\\tchannel 1 (2412 MHz)\\n'");

    assertThat(check("wlan0 mode").verdict()).isEqualTo(WARN);
  }

  @Test
  void inAnAdHocNetworkPowerSavingMattersOnlyToTheBuiltInRadio() throws IOException {
    radio("wlan0", "phy0");
    iw("IBSS", 2412, "on", "1");
    assertThat(radios()).extracting(Finding::check).doesNotContain("wlan0 power saving");

    write("sys/class/net/wlan0/device/uevent", "DRIVER=brcmfmac\nSDIO_CLASS=00");
    assertThat(check("wlan0 power saving").verdict()).isEqualTo(WARN);
  }

  @Test
  void onlyADriverThatHonoursTheMulticastRateIsToldToSetIt() throws IOException {
    radio("wlan0", "phy0");
    iw("IBSS", 2412, "off", "1");
    write("sys/class/net/wlan0/device/uevent", "DRIVER=ath9k_htc");
    assertThat(check("wlan0 multicast rate").cure()).doesNotContain("mcast_rate");

    write("sys/class/net/wlan0/device/uevent", "DRIVER=mt76x2u");
    assertThat(check("wlan0 multicast rate").cure()).contains("mcast_rate");
  }

  @Test
  void aNetworkThatWasJoinedWithNoWidthLacks80211n() throws IOException {
    radio("wlan0", "phy0");
    width = "20 MHz (no HT)";
    iw("IBSS", 2412, "off", "1");

    assertThat(check("wlan0 802.11n").verdict()).isEqualTo(WARN);
  }

  @Test
  void theBuiltInRadioIsToldWhatItCannotDo() throws IOException {
    radio("wlan0", "phy0");
    abilities = "pi.txt";
    iw("IBSS", 2412, "off", "1");

    assertThat(check("wlan0 modes").found()).isEqualTo("ad-hoc, but no mesh");
    assertThat(check("wlan0 overhearing").found()).contains("driver has no monitor");
    assertThat(check("wlan0 802.11n").verdict()).isEqualTo(NOTE);
  }

  @Test
  void overhearingNeedsAMonitorOnTheSameRadioThatIsUp() throws IOException {
    radio("wlan0", "phy0");
    iw("IBSS", 2412, "off", "1");
    radio("mon0", "phy1");
    write("sys/class/net/mon0/type", "803");
    write("sys/class/net/mon0/flags", "0x1002");
    assertThat(check("wlan0 overhearing").cure()).isEqualTo("sudo batsnet-radio up wlan0");
    assertThat(check("mon0 monitor").verdict()).isEqualTo(WARN);

    radio("mon0", "phy0");
    write("sys/class/net/mon0/flags", "0x1003");
    assertThat(check("wlan0 overhearing").found()).startsWith("with --overhear mon0");
    assertThat(check("mon0 monitor").verdict()).isEqualTo(OK);
  }

  @Test
  void aMeshMustNotForward() throws IOException {
    radio("wlan0", "phy0");
    iw("mesh point", 5180, "off", "1");
    assertThat(check("wlan0 forwarding").cure())
        .isEqualTo("sudo iw dev wlan0 set mesh_param mesh_fwding=0");
    assertThat(check("wlan0 multicast rate").found()).contains("6 Mbit/s");

    iw("mesh point", 5180, "off", "0");
    assertThat(check("wlan0 forwarding").verdict()).isEqualTo(OK);
  }

  @Test
  void interfacesOfOneRadioCountOnce() throws IOException {
    write("sys/class/net/eth0/mtu", "1500");
    assertThat(radios()).extracting(Finding::found).containsExactly("no Wi-Fi");

    radio("wlan0", "phy0");
    radio("mesh0", "phy0");
    assertThat(check("radios").found()).isEqualTo("1");

    radio("wlan1", "phy1");
    assertThat(check("radios").found()).isEqualTo("2");
  }

  @Test
  void whatCannotBeReadIsNeverCalledOk() throws IOException {
    radio("wlan0", "phy0");
    assertThat(check("iw").verdict()).isEqualTo(WARN);

    script("echo 'Power save: off'; exit 161");
    assertThat(radios()).extracting(Finding::verdict).containsExactly(OK, NOTE);
    assertThat(PI.findings(new Linux(root)).get(2).verdict()).isEqualTo(NOTE);
  }

  @Test
  void theCureForASmallBufferIsEnough() throws IOException {
    write("proc/sys/net/core/rmem_max", "212992");
    String cure = PI.findings(new Linux(root)).get(2).cure();
    assertThat(cure).startsWith("sudo sysctl -w net.core.rmem_max=");

    write("proc/sys/net/core/rmem_max", cure.substring(cure.indexOf('=') + 1));
    assertThat(PI.findings(new Linux(root))).extracting(Finding::verdict).containsOnly(OK);
  }

  @Test
  void theCureForSlowCodeDependsOnThePlatform() {
    assertThat(
            new Platform("Linux arm", "java", "nio", "java")
                .findings(new Linux(root))
                .subList(0, 2))
        .allMatch(finding -> finding.cure().contains("64-bit"));
    assertThat(
            new Platform("Linux amd64", "java", "nio", "java")
                .findings(new Linux(root))
                .subList(0, 2))
        .allMatch(finding -> finding.cure().contains("noexec"));
    assertThat(new Platform("Linux amd64", "avx2", "epoll", "java").findings(new Linux(root)))
        .anyMatch(finding -> finding.verdict() == WARN && finding.cure().contains("libssl3"));
  }

  @Test
  void speedIsThatOfTheBestRound() {
    PrimitiveIterator.OfLong seconds = LongStream.of(0, 4, 6, 11).iterator();
    var speed = new CodingSpeed(Kernels.best(), () -> seconds.nextLong() * 1_000_000_000);

    assertThat(speed.decode(Duration.ofSeconds(10))).isEqualTo(1024 * 1180 * 8 / 2);
  }

  private List<Finding> radios() {
    return WifiInterface.findings(new Linux(root));
  }

  private Finding check(String name) {
    return radios().stream().filter(each -> each.check().equals(name)).findAny().orElseThrow();
  }

  private void radio(String name, String phy) throws IOException {
    write("sys/class/net/" + name + "/phy80211/name", phy);
  }

  private void iw(String mode, int megahertz, String powerSave, String forwarding)
      throws IOException {
    script(
        """
        case $* in
          'dev wlan0 info') printf 'Interface wlan0\\n\\tssid batsnet\\n\\ttype %s\\n\\tchannel 1 (%d MHz), width: %s\\n' ;;
          'phy phy0 info') cat '%s' ;;
          'dev wlan0 link') echo 'Joined IBSS 02:ba:75:00:77:00 (on wlan0)' ;;
          'dev wlan0 get power_save') echo 'Power save: %s' ;;
          'dev wlan0 get mesh_param mesh_fwding') echo %s ;;
          *) exit 1 ;;
        esac
        """
            .formatted(
                mode,
                megahertz,
                width,
                Path.of("src/test/resources/radios", abilities).toAbsolutePath(),
                powerSave,
                forwarding));
  }

  private void script(String body) throws IOException {
    assertThat(write("usr/sbin/iw", "#!/bin/sh\n" + body).toFile().setExecutable(true)).isTrue();
  }

  private Path write(String file, String text) throws IOException {
    Files.createDirectories(root.resolve(file).getParent());
    return Files.writeString(root.resolve(file), text + "\n");
  }
}
