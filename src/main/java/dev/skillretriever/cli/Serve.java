package dev.skillretriever.cli;

import dev.skillretriever.app.App;
import dev.skillretriever.mcp.Server;
import java.io.IOException;
import picocli.CommandLine.Command;

@Command(name = "serve", description = "Run the MCP server on stdin and stdout.")
final class Serve extends Action {
  @Override
  int run(App app, Terminal terminal) throws IOException {
    // Hosts often end a server by signal, and the latest counts are still to be written then.
    Runtime.getRuntime().addShutdownHook(new Thread(() -> app.memory().close()));
    app.warmUpInTurn();
    Server.serve(app, terminal.in(), terminal.out());
    return OK;
  }
}
