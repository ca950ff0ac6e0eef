package dev.skillretriever.cli;

import dev.skillretriever.app.App;
import dev.skillretriever.app.Checkup;
import dev.skillretriever.app.Doctor;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "doctor",
    description =
        "Check the model, the index, the sources and the hosts, and say how to mend each problem.")
final class Diagnose extends Action.Report {
  @Option(names = "--fix", description = "Mend what needs no network and can lose nothing.")
  boolean fix;

  @Override
  int run(App app, Terminal terminal) {
    Checkup checkup = new Doctor(app, fix).run();
    print(terminal, checkup, Checkup::text);
    return checkup.hasProblems() ? NOTHING_OR_PROBLEMS : OK;
  }
}
