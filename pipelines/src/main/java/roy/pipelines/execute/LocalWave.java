package roy.pipelines.execute;

import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;

/** The jobs of one pipeline whose driver and workers share a process. */
final class LocalWave {
  /** By work folder and the id of each job. */
  static final Map<String, LocalWave> RUNNING = new ConcurrentHashMap<>();

  /** The ids of the jobs that have ended, on which the driver waits. */
  final BlockingQueue<Integer> ended = new LinkedBlockingQueue<>();

  private final CountDownLatch unstarted;
  private final CountDownLatch unfinished;

  private final Semaphore cores;

  LocalWave(int jobs, Semaphore cores) {
    this.cores = cores;
    unstarted = new CountDownLatch(jobs);
    unfinished = new CountDownLatch(jobs);
  }

  /** Waits for a free core. */
  void started() {
    unstarted.countDown();
    cores.acquireUninterruptibly();
  }

  void computed() {
    cores.release();
  }

  /**
   * A thread that the direct runner gets back with nothing left to do polls without pause, and
   * slows the others. So the worker keeps its thread until the last job ends.
   */
  void finished(int id) throws InterruptedException {
    ended.add(id);
    unfinished.countDown();
    if (unstarted.getCount() == 0) {
      unfinished.await();
    }
  }

  /** Lets the waiting workers go, when the pipeline has failed. */
  void release() {
    while (unfinished.getCount() > 0) {
      unfinished.countDown();
    }
  }
}
