package batsnet.internal.cli.command;

import batsnet.core.BadInputException;
import batsnet.internal.cli.option.Converters;
import batsnet.internal.cli.option.Settings;
import batsnet.internal.cli.output.NodeStatus;
import batsnet.internal.cli.output.Output;
import batsnet.internal.cli.output.StatusText;
import batsnet.internal.cli.web.Steering;
import batsnet.internal.text.Printable;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "set",
    description = {
      "Change a running relay's settings, without losing data.",
      "Makes all the changes or none, and prints the settings then in force."
    },
    footer = {
      "",
      "Settings:",
      "  policy                     eager, paper, fixed or forward",
      "  objective                  time, packets or auto",
      "  rate                       a cap such as 500kbit or 20mbit, or auto",
      "  loss-sr, loss-rd, loss-sd  0.25 or 25%% pins the estimate; auto releases it",
      "  t-avg                      packets per batch to plan for; auto releases it",
      "",
      "Example:",
      "  batsnet set policy=paper rate=5mbit loss-rd=30%%"
    })
public final class SetCommand implements Callable<Integer> {
  @Parameters(paramLabel = "NAME=VALUE", arity = "1..*", description = "A setting; see below.")
  private List<String> words;

  @Mixin private NodeClient relay;

  @Settings.Variable
  @Option(
      names = "--http-token",
      paramLabel = "TOKEN",
      converter = Converters.Token.class,
      description = "The relay's token, if it has one; better given as BATSNET_HTTP_TOKEN.")
  private @Nullable String token;

  @Mixin private Output output;

  @Override
  public Integer call() throws IOException {
    List<Map.Entry<String, String>> changes = words.stream().map(SetCommand::split).toList();
    Steering.check(changes);
    NodeStatus status =
        relay.change(
            changes.stream().collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue)),
            token);
    output.print(status.json(), status.relay() == null ? "" : StatusText.settings(status.relay()));
    return 0;
  }

  private static Map.Entry<String, String> split(String word) {
    int equals = word.indexOf('=');
    if (equals < 0) {
      throw new BadInputException(
          Printable.quoted(word) + " is not NAME=VALUE, such as policy=paper");
    }
    return Map.entry(word.substring(0, equals), word.substring(equals + 1));
  }
}
