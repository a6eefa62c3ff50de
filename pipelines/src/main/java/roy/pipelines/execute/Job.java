package roy.pipelines.execute;

import java.io.IOException;
import java.io.Serializable;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import roy.data.DataException;
import roy.data.FileHashes;
import roy.data.Table;
import roy.stages.contract.ReplicatedStage;
import roy.stages.contract.Stage;
import roy.stages.contract.StageContext;

/**
 * A piece of work for any worker: a stage, or the replicates of a task from {@code from} up to but
 * not including {@code to}.
 *
 * @param id unique within the work folder
 * @param inputs the hash of each input table, which lies in the work folder
 * @param file the path of a source's file, and {@code fileHash} the hash that its key has
 */
public record Job(
    int id,
    String label,
    Serializable work,
    int from,
    int to,
    Map<String, String> inputs,
    @Nullable Long seed,
    @Nullable String file,
    String fileHash,
    Needs needs)
    implements Serializable {
  /** What it takes besides its inputs. */
  public enum Needs {
    NOTHING,
    /** The library, which is large, and so goes to a cluster only for replicates that run SQL. */
    DUCKDB,
    /** The driver has the files and the programs, and needs no cluster for a query or a report. */
    DRIVER
  }

  boolean local() {
    return needs == Needs.DRIVER;
  }

  /**
   * Computes a whole stage here, with all its replicates. {@code file} is a source's, with its
   * hash, or null.
   */
  public static Map<String, Table> computeWhole(
      Stage stage,
      Map<String, Table> inputs,
      @Nullable Long seed,
      @Nullable String file,
      String fileHash)
      throws IOException {
    Map<String, Table> all = new HashMap<>(inputs);
    if (stage instanceof ReplicatedStage replicated) {
      all.putAll(
          new Job(
                  0,
                  "",
                  replicated.task(),
                  1,
                  replicated.replicates() + 1,
                  Map.of(),
                  seed,
                  file,
                  fileHash,
                  Needs.DRIVER)
              .compute(inputs));
    }
    return new Job(0, "", stage, 0, 0, Map.of(), seed, file, fileHash, Needs.DRIVER).compute(all);
  }

  /** Does the work, given the inputs. */
  public Map<String, Table> compute(Map<String, Table> tables) throws IOException {
    StageContext context = new StageContext(tables, seed, file == null ? null : Path.of(file));
    Map<String, Table> result = new TreeMap<>();
    if (work instanceof Stage stage) {
      result.putAll(stage.run(context));
      result.put(Stage.WARNINGS, context.warnings());
    } else {
      IntFunction<Table> replicate = ((ReplicatedStage.Task) work).prepare(context);
      result.put(
          ReplicatedStage.REPLICATES,
          Table.concat(
              IntStream.range(from, to)
                  .mapToObj(number -> ReplicatedStage.numbered(replicate.apply(number), number))
                  .toList()));
    }
    if (file != null && !FileHashes.of(Path.of(file)).equals(fileHash)) {
      throw new DataException("The file changed while it was being read. Run again.");
    }
    return result;
  }
}
