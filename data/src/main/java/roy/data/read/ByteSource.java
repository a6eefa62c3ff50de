package roy.data.read;

import java.io.IOException;
import java.io.InputStream;

/** Bytes that can be read from the start any number of times: a file, or a member of an archive. */
@FunctionalInterface
interface ByteSource {
  InputStream open() throws IOException;

  default byte[] head(int length) throws IOException {
    try (InputStream in = open()) {
      return in.readNBytes(length);
    }
  }
}
