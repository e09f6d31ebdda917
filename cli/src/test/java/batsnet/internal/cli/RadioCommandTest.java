package batsnet.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * What batsnet-radio proposes for radios that Linux cannot simulate. Scripts stand in for all of
 * the system's tools, and no run gets past showing its steps.
 */
@EnabledOnOs(OS.LINUX)
class RadioCommandTest {
  @TempDir Path tools;

  @BeforeEach
  void anIdleHost() throws IOException {
    for (String tool : List.of("ss", "rfkill", "systemctl")) {
      script(tool, "");
    }
    script("ip", "[ \"$1\" != link ]");
    script("nmcli", "exit 8");
    script("sysctl", "echo 212992");
    radio("adapter.txt");
  }

  @Test
  void anAdapterGets80211nAMonitorAndLargerBuffersButNoCapability() throws Exception {
    assertThat(propose(0, "up mock0"))
        .contains("ibss join batsnet 2412 HT20 fixed-freq\n", "add mon0 type monitor", "rmem_max")
        .containsPattern("ip address replace 10\\.77\\.\\d+\\.\\d+/16")
        .doesNotContain("CAP_NET_RAW", "nmcli");
    assertThat(propose(0, "up mock0 --overhear")).contains("AmbientCapabilities=CAP_NET_RAW");
    assertThat(propose(0, "up mock0 --bssid 02:00:00:00:77:00"))
        .contains("--bssid 02:00:00:00:77:00", "fixed-freq 02:00:00:00:77:00");
  }

  @Test
  void thePisOwnRadioIsFirstFreedOfNetworkManagerAndItsP2pDevice() throws Exception {
    radio("pi.txt");
    script("nmcli", "");

    assertThat(propose(0, "up mock0 --address=10.77.0.2/24 --network field"))
        .containsSubsequence(
            "nmcli device set mock0 managed no",
            "iw wdev 0x2 del",
            "set power_save off",
            "ibss join field 2412 NOHT",
            "replace 10.77.0.2/24")
        .doesNotContain("monitor", "0x100000002");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "up mock0 --mode mesh | has no mesh mode",
        "up mock0 --overhear | has no monitor",
        "up mock0 --frequency 2467 | set the Wi-Fi country",
        "up mock0 --frequency 5180 | has no channel at 5180 MHz",
        "up mock0 --frequency 6 | such as 2412",
        "up mock0 --address 10.77.0.2 | with its prefix length",
        "up mock0 --address 10.77.0.256/24 | with its prefix length",
        "up mock0 --bssid 01:00:00:00:77:00 | not a unicast MAC address",
        "up mock0 --mode mesh --bssid 02:00:00:00:77:00 | a mesh has no BSSID",
        "up mock0 --mode ibss | not adhoc or mesh",
        "up mock0 --network a$b | up to 32 letters",
        "up mock0 --chanel 6 | unknown option '--chanel'",
        "up mock9 | mock9 is no Wi-Fi interface; there are: mock0",
        "up | name the radio",
        "down mock0 | has not set up mock0"
      })
  void whatCannotWorkIsRefusedWithItsCause(String arguments, String cause) throws Exception {
    radio("pi.txt");

    assertThat(propose(2, arguments)).contains(cause).hasLineCount(1);
  }

  @Test
  void theUsersOwnConnectionIsCutOnlyByForce() throws Exception {
    script("ip", "case $* in '-4 route'*) echo 'default via 192.0.2.1' ;; link*) exit 1 ;; esac");
    assertThat(propose(2, "up mock0")).contains("default route", "--force");

    script("ip", "case $* in -o*) echo '3: mock0 inet 192.0.2.7/24' ;; link*) exit 1 ;; esac");
    propose(0, "up mock0");
    script("ss", "case $* in *192.0.2.7*) echo '0 0 192.0.2.7:22 192.0.2.9:50000' ;; esac");
    assertThat(propose(2, "up mock0")).contains("an open connection");
    propose(0, "up mock0 --force");
  }

  private String propose(int status, String arguments) throws IOException, InterruptedException {
    String command = "bash src/main/deb/batsnet-radio " + arguments + " --dry-run";
    ProcessBuilder builder = new ProcessBuilder(command.split(" ", -1)).redirectErrorStream(true);
    builder.environment().put("PATH", tools + ":/usr/bin:/bin");
    Process process = builder.start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as(output).isEqualTo(status);
    return output;
  }

  private void radio(String abilities) throws IOException {
    script(
        "iw",
        """
        case $* in
          'dev mock0 info') printf 'Interface mock0\\n\\taddr 02:00:00:00:00:07\\n\\twiphy 0\\n' ;;
          'phy#0 info') cat src/test/resources/radios/%s ;;
          dev) printf '%%s\\n' 'phy#1' 'wdev 0x100000002' 'type P2P-device' \\
            'phy#0' 'wdev 0x2' 'type P2P-device' 'Interface mock0' 'wdev 0x1' 'type managed' ;;
          *) exit 237 ;;
        esac
        """
            .formatted(abilities));
  }

  private void script(String name, String body) throws IOException {
    Path file = Files.writeString(tools.resolve(name), "#!/bin/sh\n" + body + "\n");
    assertThat(file.toFile().setExecutable(true)).isTrue();
  }
}
