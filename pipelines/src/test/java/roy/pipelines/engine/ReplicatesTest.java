package roy.pipelines.engine;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import roy.data.Column;
import roy.data.Table;
import roy.provenance.Block;
import roy.stages.contract.ReplicatedStage;

class ReplicatesTest {
  private static Table rows(Block block) {
    return Table.of(
        Column.ofNumbers(
            ReplicatedStage.NUMBER,
            IntStream.range(block.from(), block.to()).asDoubleStream().toArray()));
  }

  @Property(seed = "5", tries = 500)
  void whateverIsStoredEachReplicateComesOnceAndNoneIsComputedAgain(@ForAll long seed) {
    Random random = new Random(seed);
    List<Block> stored =
        random
            .ints(random.nextInt(8), 1, 90)
            .mapToObj(from -> new Block("f", from, from + 1 + random.nextInt(30)))
            .toList();
    int count = 1 + random.nextInt(100);
    Replicates cover = Replicates.cover("f", count, 1 + random.nextInt(25), stored);
    assertArrayEquals(
        IntStream.rangeClosed(1, count).asDoubleStream().toArray(),
        cover.join(ReplicatesTest::rows, Optional.empty()).numbers(ReplicatedStage.NUMBER));
    assertEquals(
        IntStream.rangeClosed(1, count)
            .filter(n -> stored.stream().noneMatch(block -> block.from() <= n && n < block.to()))
            .count(),
        cover.computed());
  }
}
