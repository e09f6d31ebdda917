package batsnet.internal.cli.output;

import batsnet.internal.text.Json;
import java.io.PrintWriter;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The {@code --json} option: a command's result goes to a script or to a person. */
public final class Output {
  @Spec(Spec.Target.MIXEE)
  private CommandSpec command;

  @Option(names = "--json", description = "Print the result as one JSON object.")
  private boolean json;

  public boolean isJson() {
    return json;
  }

  /** The same for a result that has come as JSON from elsewhere. */
  public void print(String result, Object forPeople) {
    command
        .commandLine()
        .getOut()
        .println(json ? Json.compact(result) : forPeople.toString().stripTrailing());
  }

  /** Prints {@code result} as JSON if that was asked for, and otherwise {@code forPeople}. */
  public void print(Record result, Object forPeople) {
    PrintWriter out = command.commandLine().getOut();
    out.println(json ? Json.of(result) : forPeople.toString().stripTrailing());
  }
}
