package batsnet.internal.cli.command;

import static org.assertj.core.api.Assertions.assertThat;

import batsnet.internal.cli.Run;
import batsnet.internal.gf.Kernels;
import batsnet.internal.udp.Sockets;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import org.junit.jupiter.api.Test;

class DoctorCommandTest {
  @Test
  void namesWhatThisHostRunsAndMeasuresIt() {
    JsonObject result =
        JsonParser.parseString(Run.batsnet("doctor", "--json").result()).getAsJsonObject();

    assertThat(result.get("kernel").getAsString()).isEqualTo(Kernels.best().name());
    assertThat(result.get("transport").getAsString()).isEqualTo(Sockets.transport());
    assertThat(result.get("recode_bits_per_second").getAsLong()).isPositive();
    assertThat(result.get("decode_bits_per_second").getAsLong()).isPositive();
    assertThat(result.getAsJsonArray("findings").get(0).getAsJsonObject().keySet())
        .containsExactly("check", "verdict", "found", "cure");
  }
}
