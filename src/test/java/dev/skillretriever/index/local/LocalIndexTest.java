package dev.skillretriever.index.local;

import dev.skillretriever.cli.Sandbox;
import dev.skillretriever.index.IndexContract;

class LocalIndexTest extends IndexContract {
  @Override
  protected Sandbox readerOf(Sandbox owner) {
    return owner;
  }
}
