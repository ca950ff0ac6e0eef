package dev.skillretriever.cli;

import dev.skillretriever.app.App;
import dev.skillretriever.app.Searches;
import dev.skillretriever.memory.Statistics;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The commands that feed and show the memory. */
final class MemoryCommands {
  private MemoryCommands() {}

  @Command(name = "select", description = "Record that you used these components.")
  static final class Select extends Action.Report {
    @Parameters(
        arity = "1..*",
        paramLabel = "<id>",
        description = "Ids, or names that only one component has.")
    List<String> ids = new ArrayList<>();

    @Option(
        names = "--query",
        paramLabel = "<query>",
        description = "The task that they were used for.")
    String query = "";

    @Option(names = "--outcome", paramLabel = "<outcome>", description = "helped or failed.")
    String outcome = "";

    @Override
    int run(App app, Terminal terminal) {
      print(
          terminal,
          app.searches().select(ids, new Searches.Task("", query), outcome),
          Searches.Selection::text);
      return OK;
    }
  }

  @Command(
      name = "memory",
      description = "Show what has been recommended and selected.",
      subcommands = {Export.class})
  static final class ShowMemory extends Action.Report {
    @Override
    int run(App app, Terminal terminal) {
      print(terminal, Statistics.of(app.memory().history()), Statistics::text);
      return OK;
    }
  }

  @Command(name = "export", description = "Print the whole memory as JSON.")
  static final class Export extends Action.Report {
    @Override
    int run(App app, Terminal terminal) {
      json = true;
      print(terminal, app.memory().history(), String::valueOf);
      return OK;
    }
  }
}
