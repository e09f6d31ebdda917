package batsnet.internal.cli.output;

import batsnet.internal.plan.Channel;
import batsnet.internal.plan.Plan;
import batsnet.internal.plan.Problem;
import batsnet.internal.text.Units;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/**
 * One problem that {@code batsnet plan} has solved.
 *
 * @param swept the value of the setting that is swept, or NaN
 */
public record PlanCase(Problem problem, Plan plan, double swept) {
  /** What some cases have in common, in one line. */
  static String describe(List<PlanCase> cases) {
    Channel channel = cases.get(0).problem.channel();
    double burst = channel.burst().rd();
    return "F = %s, M = %s, omega = %s; loss sr %s, rd %s, sd %s%s"
        .formatted(
            values(cases, problem -> String.valueOf(problem.packets())),
            values(cases, problem -> String.valueOf(problem.batchSize())),
            PlanResult.rounded(channel.omega(), 4),
            values(cases, problem -> Units.percent(problem.channel().loss().sr())),
            values(cases, problem -> Units.percent(problem.channel().loss().rd())),
            values(cases, problem -> Units.percent(problem.channel().loss().sd())),
            burst == 0 ? "" : ", in bursts of " + PlanResult.rounded(burst, 2));
  }

  /** Parts cases by a key, and keeps their order. */
  static List<List<PlanCase>> groups(List<PlanCase> cases, Function<Problem, Object> key) {
    Map<Object, List<PlanCase>> groups = new LinkedHashMap<>();
    cases.forEach(
        each ->
            groups.computeIfAbsent(key.apply(each.problem), any -> new ArrayList<>()).add(each));
    return List.copyOf(groups.values());
  }

  private static String values(List<PlanCase> cases, Function<Problem, String> setting) {
    List<String> all = cases.stream().map(each -> setting.apply(each.problem)).distinct().toList();
    return all.size() == 1 ? all.get(0) : all.get(0) + " to " + all.get(all.size() - 1);
  }
}
