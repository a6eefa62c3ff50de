package roy.pipelines.fetch;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.Authenticator;
import java.net.HttpURLConnection;
import java.net.InetSocketAddress;
import java.net.PasswordAuthentication;
import java.net.Proxy;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import roy.data.AtomicFiles;
import roy.data.DataException;
import roy.data.Sha256;
import roy.data.read.DataFiles;

/** Downloads a file, which appears at its place only when it is whole and has the right hash. */
public final class Downloader {
  private static final int ATTEMPTS = 4;
  private static final int MOST_REDIRECTS = 10;
  private static final int TIMEOUT_MILLIS = 30_000;
  private static final Set<Integer> REDIRECTS = Set.of(301, 302, 303, 307, 308);

  private final Proxies proxies;
  private final Duration firstPause;
  private final Consumer<String> log;

  /** The pause before a retry doubles each time. */
  public Downloader(Map<String, String> environment, Duration firstPause, Consumer<String> log) {
    this.proxies = new Proxies(environment);
    this.firstPause = firstPause;
    this.log = log;
  }

  /**
   * Downloads to a place where there is no file yet, and gives the hash.
   *
   * @param expectedHash or empty to accept any content
   */
  public String download(String url, Path target, String expectedHash) throws IOException {
    Files.createDirectories(target.toAbsolutePath().getParent());
    Path draft = AtomicFiles.draftOf(target);
    try {
      transferWithRetries(url, draft);
      String hash = Sha256.of(draft);
      if (!expectedHash.isEmpty() && !hash.equals(expectedHash)) {
        throw new DataException(
            "What %s sent has the hash %s, not the study's %s. Nothing was saved.",
            url, hash, expectedHash);
      }
      Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE);
      return hash;
    } finally {
      Files.deleteIfExists(draft);
    }
  }

  private void transferWithRetries(String url, Path draft) {
    for (int attempt = 1; ; attempt++) {
      try {
        transfer(new URI(url), draft);
        return;
      } catch (URISyntaxException | IllegalArgumentException e) {
        throw new DataException(e, "%s is not a valid address, or leads to one that is not.", url);
      } catch (IOException e) {
        if (attempt == ATTEMPTS) {
          throw new DataException(
              e,
              "%s failed %d times, last with: %s. Check the connection, or download it by hand.",
              url,
              ATTEMPTS,
              e);
        }
        log.accept("Trying again after: " + e);
        LockSupport.parkNanos(firstPause.toNanos() << (attempt - 1));
      }
    }
  }

  /**
   * Throws an {@link IOException} for what may pass, and a {@link DataException} for what will not.
   */
  private void transfer(URI start, Path draft) throws IOException {
    URI uri = start;
    for (int redirects = 0; redirects <= MOST_REDIRECTS; redirects++) {
      HttpURLConnection connection = connect(uri);
      try {
        int status = connection.getResponseCode();
        String location = connection.getHeaderField("Location");
        if (REDIRECTS.contains(status) && location != null) {
          uri = follow(uri, location);
        } else if (status == HttpURLConnection.HTTP_OK) {
          save(connection, draft);
          return;
        } else if (status >= 500 || status == 429 || status == 408 || status < 0) {
          throw new IOException("the server answered " + status);
        } else {
          throw new DataException("%s answered with the status %d. Check the url.", uri, status);
        }
      } finally {
        connection.disconnect();
      }
    }
    throw new DataException("%s redirects more than %d times.", start, MOST_REDIRECTS);
  }

  private static URI follow(URI from, String location) {
    URI to = from.resolve(location);
    boolean secure = "https".equalsIgnoreCase(to.getScheme());
    if (!secure
        && !("http".equalsIgnoreCase(to.getScheme())
            && "http".equalsIgnoreCase(from.getScheme()))) {
      throw new DataException("%s redirects to %s, which is not a secure web address.", from, to);
    }
    return to;
  }

  private HttpURLConnection connect(URI uri) throws IOException {
    Optional<URI> proxy = proxies.forTarget(uri);
    HttpURLConnection connection =
        (HttpURLConnection)
            (proxy.isEmpty()
                ? uri.toURL().openConnection()
                : uri.toURL()
                    .openConnection(
                        new Proxy(
                            Proxy.Type.HTTP,
                            InetSocketAddress.createUnresolved(
                                proxy.get().getHost(),
                                proxy.get().getPort() < 0 ? 80 : proxy.get().getPort()))));
    proxy.map(URI::getUserInfo).ifPresent(user -> connection.setAuthenticator(proxyLogin(user)));
    connection.setInstanceFollowRedirects(false);
    connection.setConnectTimeout(TIMEOUT_MILLIS);
    connection.setReadTimeout(TIMEOUT_MILLIS);
    connection.setRequestProperty("User-Agent", "roy");
    connection.setRequestProperty("Accept", "*/*");
    return connection;
  }

  private static Authenticator proxyLogin(String userInfo) {
    // Java otherwise refuses a proxy's password for HTTPS, which other download tools send.
    System.getProperties().putIfAbsent("jdk.http.auth.tunneling.disabledSchemes", "");
    String[] parts = (userInfo + ":").split(":", 2);
    return new Authenticator() {
      @Override
      protected @Nullable PasswordAuthentication getPasswordAuthentication() {
        return getRequestorType() == RequestorType.PROXY
            ? new PasswordAuthentication(parts[0], parts[1].replaceFirst(":$", "").toCharArray())
            : null;
      }
    };
  }

  private static void save(HttpURLConnection connection, Path draft) throws IOException {
    long total = 0;
    byte[] buffer = new byte[1 << 16];
    try (InputStream in = connection.getInputStream();
        OutputStream out = Files.newOutputStream(draft)) {
      for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
        total += count;
        if (total > DataFiles.MOST_BYTES) {
          throw new DataException(
              "The download is larger than the limit of %d GB.", DataFiles.MOST_BYTES >> 30);
        }
        out.write(buffer, 0, count);
      }
    }
    if (total < connection.getContentLengthLong()) {
      throw new IOException(
          "the connection broke after "
              + total
              + " of "
              + connection.getContentLengthLong()
              + " bytes");
    }
  }
}
