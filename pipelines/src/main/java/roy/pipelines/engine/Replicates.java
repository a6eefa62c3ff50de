package roy.pipelines.engine;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.stream.Stream;
import roy.data.Table;
import roy.provenance.Block;
import roy.stages.contract.ReplicatedStage;

/** Covers a stage's replicates with blocks: those that are stored, and new ones for the rest. */
record Replicates(List<Block> stored, List<Block> missing, int count) {
  /** Blocks are cut by the size of the data, never by the machine's. */
  static int blockSize(int rows) {
    return rows < 20_000 ? 25 : 10;
  }

  static Replicates cover(String family, int count, int blockSize, List<Block> available) {
    List<Block> stored = new ArrayList<>();
    List<Block> missing = new ArrayList<>();
    for (int next = 1; next <= count; ) {
      int at = next;
      Optional<Block> holder =
          available.stream()
              .filter(block -> block.from() <= at && at < block.to())
              .max(Comparator.comparingInt(Block::to));
      int nextStored =
          available.stream()
              .mapToInt(Block::from)
              .filter(from -> from > at)
              .min()
              .orElse(Integer.MAX_VALUE);
      Block block =
          holder.orElse(
              new Block(family, at, Math.min(Math.min(at + blockSize, count + 1), nextStored)));
      (holder.isPresent() ? stored : missing).add(block);
      next = block.to();
    }
    return new Replicates(stored, missing, count);
  }

  int computed() {
    return missing.stream().mapToInt(block -> block.to() - block.from()).sum();
  }

  /** The rows of replicates 1 to count, each once and in order, however the blocks were cut. */
  Table join(Function<Block, Table> rowsOf, Optional<BinaryOperator<Table>> fold) {
    List<Table> parts = new ArrayList<>();
    int next = 1;
    for (Block block :
        Stream.concat(stored.stream(), missing.stream())
            .sorted(Comparator.comparingInt(Block::to))
            .toList()) {
      Table rows = rowsOf.apply(block);
      double[] numbers = rows.numbers(ReplicatedStage.NUMBER);
      int from = next;
      Table own = rows.filter(row -> numbers[row] >= from && numbers[row] <= count);
      if (fold.isPresent() && !parts.isEmpty()) {
        parts.set(0, fold.get().apply(parts.get(0), own));
      } else {
        parts.add(own);
      }
      next = block.to();
    }
    return Table.concat(parts);
  }
}
