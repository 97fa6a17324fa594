package org.niftrace.cli.internal.view;

import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import java.util.function.ToDoubleFunction;
import org.joml.Vector2d;
import org.jspecify.annotations.Nullable;
import org.niftrace.api.Scenes;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.scene.Bounds;
import org.niftrace.core.scene.Camera;
import org.niftrace.core.scene.Scene;

/** The state that all of the viewer's pages share, and what they may do to it. Thread-safe. */
public final class Viewer {
    /** A request to move the camera may hold at most this many heights of the picture. */
    private static final double MAX_TRAVEL = 20;

    /** What exists once the scene is loaded. */
    private record Loaded(ViewStart start, EditedScene scenes, RenderLoop loop, Set<String> materials, Bounds bounds) {}

    /** Thrown for a request that has to wait until the scene is loaded. */
    static final class NotLoadedException extends RuntimeException {
        private static final long serialVersionUID = 1;

        NotLoadedException() {
            super("the scene is still loading");
        }
    }

    final Screen screen = new Screen();

    private final Status status;
    private @Nullable Loaded loaded;
    private @Nullable Controls controls;

    /** The title is the name that the page shows. */
    public Viewer(String title, ProgressListener console) {
        status = new Status(console);
        status.set("title", title);
        status.set("run", UUID.randomUUID().toString());
    }

    /** Shows a warning that the console has had already. */
    public void addWarning(String message) {
        status.add(message);
    }

    /** Renders on the calling thread, until that is interrupted. */
    public void run(ViewStart start) {
        Scene scene = start.scene();
        EditedScene scenes = new EditedScene(start, status);
        try (RenderLoop loop = new RenderLoop(start, scenes, new Input(), screen, status)) {
            SortedSet<Integer> keys = scene.keyFrames();
            status.set(
                    "environments",
                    scenes.environments.stream().map(EnvironmentChoice::label).toList());
            status.set("frames", keys.isEmpty() ? List.of() : List.of(keys.first(), keys.last()));
            status.set("maxSamples", start.settings().samples());
            Set<String> materials = Set.copyOf(scene.materialNames().values());
            Loaded ready = new Loaded(start, scenes, loop, materials, scene.bounds());
            synchronized (this) {
                loaded = ready;
                set(Controls.of(start));
            }
            loop.run();
        } catch (InterruptedException ended) {
            Thread.currentThread().interrupt();
        }
    }

    synchronized Map<String, Object> state() {
        Map<String, Object> state = status.values();
        if (loaded != null) {
            if (!loaded.loop.isUpToDate(controls())) {
                state.computeIfPresent("phase", (name, phase) -> phase.equals("loading") ? phase : "rendering");
            }
            state.put("controls", controls().values());
            loaded.loop.trainingProgress().ifPresent(share -> state.put("training", share));
        }
        return state;
    }

    synchronized void change(Form form) {
        if (form.has("material") && !loaded().materials.contains(form.text("material"))) {
            throw new IllegalArgumentException("the scene has no such material");
        }
        set(controls().with(form, loaded().scenes.environments.size()));
    }

    synchronized void moveCamera(Form form) {
        if (form.has("reset")) {
            set(controls().with(null));
            return;
        }
        ToDoubleFunction<String> travel = name -> form.number(name, -MAX_TRAVEL, MAX_TRAVEL, 0);
        Camera camera = controls().camera() != null ? camera() : Navigation.around(camera(), pivotDistance());
        set(controls()
                .with(Navigation.moved(
                        camera,
                        new Vector2d(travel.applyAsDouble("orbitX"), travel.applyAsDouble("orbitY")),
                        new Vector2d(travel.applyAsDouble("panX"), travel.applyAsDouble("panY")),
                        travel.applyAsDouble("zoom"),
                        Math.max(loaded().bounds.diagonal(), Float.MIN_NORMAL))));
    }

    Map<String, Object> pick(Form form) {
        return loaded().loop
                .picks()
                .orElseThrow(NotLoadedException::new)
                .describe(form.number("x", 0, 1, 0), form.number("y", 0, 1, 0));
    }

    synchronized String command() {
        Controls now = controls();
        return RenderCommandLine.of(
                loaded().start,
                now,
                camera(),
                loaded().scenes.environments.get(now.edits().environment()),
                now.toneMapping().resolve(loaded().loop.automaticExposure()));
    }

    /** Saves into the working directory, under a name that no file has yet. */
    Path saveScene() {
        Scene scene = loaded().scenes.with(controls());
        String stem = String.valueOf(loaded().start.input().getFileName()).replaceFirst("\\.[^.]*$", "") + "-staged";
        synchronized (Viewer.class) {
            Path file = Path.of(stem + ".json");
            for (int number = 2; Files.exists(file, LinkOption.NOFOLLOW_LINKS); number++) {
                file = Path.of(stem + "-" + number + ".json");
            }
            Scenes.save(scene, file, status);
            return file.toAbsolutePath();
        }
    }

    private Camera camera() {
        Camera moved = controls().camera();
        return moved != null
                ? moved
                : loaded().start
                        .scene()
                        .camera()
                        .orElseThrow()
                        .at(controls().sampling().frame());
    }

    /** An imported camera's target is at distance 1, and only gives a direction. */
    private double pivotDistance() {
        Camera camera = camera();
        double own = camera.position().distance(camera.target());
        if (Math.abs(own - 1) > 1e-6) {
            return own;
        }
        double toCenter = loaded().bounds.isEmpty()
                ? own
                : camera.position().distance(loaded().bounds.center());
        double distance = loaded().loop
                .picks()
                .map(picks -> picks.middleDistance().orElse(toCenter))
                .orElse(toCenter);
        return distance > 0 ? distance : own;
    }

    private synchronized void set(Controls changed) {
        controls = changed;
        screen.setDisplay(new Screen.Display(changed.toneMapping(), changed.showsPlan()));
        notifyAll();
    }

    private synchronized Controls controls() {
        return Optional.ofNullable(controls).orElseThrow(NotLoadedException::new);
    }

    private synchronized Loaded loaded() {
        return Optional.ofNullable(loaded).orElseThrow(NotLoadedException::new);
    }

    private final class Input implements RenderLoop.Input {
        @Override
        public Controls controls() {
            return Viewer.this.controls();
        }

        @Override
        public boolean awaitChange(Controls seen, Duration patience) throws InterruptedException {
            long end = System.nanoTime() + patience.toNanos();
            synchronized (Viewer.this) {
                while (seen.rendersAs(controls()) && end - System.nanoTime() > 0) {
                    TimeUnit.NANOSECONDS.timedWait(Viewer.this, end - System.nanoTime());
                }
                return !seen.rendersAs(controls());
            }
        }
    }
}
