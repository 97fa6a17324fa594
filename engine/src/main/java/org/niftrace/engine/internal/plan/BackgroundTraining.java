package org.niftrace.engine.internal.plan;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.engine.internal.device.Hardware;
import org.niftrace.engine.internal.options.RendererConfig;
import org.niftrace.formats.internal.text.Quotes;
import org.niftrace.lsnif.internal.composite.CompositeModel;

/** Trains one object after another, on the CPU and on threads of its own. Thread-safe. */
public final class BackgroundTraining implements AutoCloseable {
    private static final long PAUSE_NANOS = TimeUnit.MILLISECONDS.toNanos(300);

    private final RendererConfig config;

    /** Each job's scene has one object. */
    private final Map<ModelInputs, PlannedScene> jobs = new LinkedHashMap<>();

    private final Map<ModelInputs, CompositeModel> results = new HashMap<>();
    private final Set<ModelInputs> failed = new HashSet<>();
    private final List<String> warnings = new ArrayList<>();
    private @Nullable Thread thread;

    /** In triangles and splats, since the thread started. */
    private double finishedWork;

    private double runningWork;
    private volatile long pausedUntil = System.nanoTime();

    BackgroundTraining(RendererConfig config) {
        this.config = config;
    }

    /** Replaces all jobs. One that is running goes on only if it is among them. */
    synchronized void setJobs(Map<ModelInputs, PlannedScene> wanted) {
        failed.retainAll(wanted.keySet());
        jobs.clear();
        jobs.putAll(wanted);
        jobs.keySet().removeIf(inputs -> failed.contains(inputs) || results.containsKey(inputs));
    }

    /** Starts on the jobs, a moment later: a first draft should not have to share the processors. */
    public synchronized void start() {
        if (thread == null && !jobs.isEmpty()) {
            pauseFor(PAUSE_NANOS);
            finishedWork = 0;
            thread = new Thread(this::run, "niftrace-training");
            thread.setDaemon(true);
            thread.start();
        }
    }

    /** Also hands over the warnings so far. */
    Map<ModelInputs, CompositeModel> takeResults(ProgressListener listener) {
        List<String> messages;
        Map<ModelInputs, CompositeModel> taken;
        synchronized (this) {
            messages = List.copyOf(warnings);
            taken = new HashMap<>(results);
            warnings.clear();
            results.clear();
        }
        messages.forEach(listener::warning);
        return taken;
    }

    /** Whether a model or a warning waits to be taken. */
    public synchronized boolean hasResults() {
        return !results.isEmpty() || !warnings.isEmpty();
    }

    /** From 0 to 1; empty if it has nothing to do. */
    public synchronized OptionalDouble progress() {
        double open =
                jobs.keySet().stream().mapToDouble(BackgroundTraining::workOf).sum();
        return jobs.isEmpty()
                ? OptionalDouble.empty()
                : OptionalDouble.of(Math.min(1, (finishedWork + runningWork) / (finishedWork + open)));
    }

    /** Leaves the processors to some work, and for a moment after it. */
    public <T> T pausedDuring(Supplier<T> work) {
        pauseFor(Long.MAX_VALUE / 2);
        try {
            return work.get();
        } finally {
            pauseFor(PAUSE_NANOS);
        }
    }

    /** Cancels the training, without waiting for its threads to end. */
    @Override
    public synchronized void close() {
        jobs.clear();
    }

    private void run() {
        try (Hardware hardware = Hardware.open(RendererConfig.Backend.CPU, config.threads(), ProgressListener.NONE)) {
            for (Map.Entry<ModelInputs, PlannedScene> job = nextJob(); job != null; job = nextJob()) {
                train(job.getKey(), job.getValue(), hardware);
            }
        }
    }

    private synchronized Map.@Nullable Entry<ModelInputs, PlannedScene> nextJob() {
        runningWork = 0;
        if (jobs.isEmpty()) {
            thread = null;
            return null;
        }
        return Map.Entry.copyOf(jobs.entrySet().iterator().next());
    }

    private void train(ModelInputs inputs, PlannedScene scene, Hardware hardware) {
        SceneObject object = scene.scene().objects().get(0);
        waitWhilePaused();
        try {
            CompositeModel plan = new ModelProvider(scene, config, hardware, listenerFor(inputs)).planOf(object);
            synchronized (this) {
                if (jobs.remove(inputs) != null) {
                    results.put(inputs, plan);
                    finishedWork += workOf(inputs);
                }
            }
        } catch (CancellationException noLongerWanted) {
            // It has left the jobs already.
        } catch (RuntimeException | OutOfMemoryError failure) {
            synchronized (this) {
                jobs.remove(inputs);
                failed.add(inputs);
                warnings.add(Quotes.quote(object.name()) + " stays exact, because its training failed: " + failure);
            }
        }
    }

    private ProgressListener listenerFor(ModelInputs inputs) {
        return new ProgressListener() {
            @Override
            public void progress(String task, long done, long total) {
                synchronized (BackgroundTraining.this) {
                    runningWork = workOf(inputs) * done / Math.max(total, 1);
                }
            }

            @Override
            public void warning(String message) {
                synchronized (BackgroundTraining.this) {
                    warnings.add(message);
                }
            }

            @Override
            public boolean isCancelled() {
                waitWhilePaused();
                synchronized (BackgroundTraining.this) {
                    return !jobs.containsKey(inputs);
                }
            }
        };
    }

    private void pauseFor(long nanos) {
        pausedUntil = System.nanoTime() + nanos;
    }

    private void waitWhilePaused() {
        while (pausedUntil - System.nanoTime() > 0) {
            LockSupport.parkNanos(PAUSE_NANOS / 4);
        }
    }

    private static double workOf(ModelInputs inputs) {
        return inputs.splats() == null
                ? inputs.mesh().triangleCount()
                : inputs.splats().count();
    }
}
