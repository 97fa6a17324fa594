package org.niftrace.api;

import java.nio.file.Path;
import java.util.function.Function;
import org.niftrace.core.BadInputException;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.internal.Checks;
import org.niftrace.core.internal.Resources;
import org.niftrace.core.scene.Mesh;
import org.niftrace.engine.internal.device.Hardware;
import org.niftrace.engine.internal.query.RayIntersector;
import org.niftrace.engine.internal.query.RayQueries;
import org.niftrace.formats.internal.npy.Npy;

/** Answers ray queries against one object, in that object's own space. The answers are deterministic. */
public final class Intersector implements AutoCloseable {
    /** The floats of a ray: x, y and z of its origin, then of its direction, which may have any length but 0. */
    public static final int RAY_SIZE = RayQueries.RAY_SIZE;

    /**
     * The floats of a hit: the distance, then the unit shading normal, turned towards the ray's origin. A miss has an
     * infinite distance and a zero normal.
     */
    public static final int HIT_SIZE = RayQueries.HIT_SIZE;

    private final Resources resources;
    private final RayIntersector intersector;
    private final Hardware hardware;
    private volatile Backend backend;
    private boolean closed;

    private Intersector(Resources resources, Hardware hardware, Function<Hardware, RayIntersector> factory) {
        this.resources = resources;
        intersector = factory.apply(resources.own(hardware, Hardware::close));
        this.hardware = hardware;
        backend = Backend.valueOf(hardware.backend().name());
    }

    /** Answers exactly, from a BVH that it builds now. */
    public static Intersector of(Mesh mesh, Backend backend, int threads, ProgressListener listener) {
        Checks.require(mesh.triangleCount() > 0, "the mesh has no triangles; use its model");
        return Resources.handOver(resources -> new Intersector(
                resources,
                Hardware.open(backend.inEngine(), threads, listener),
                hardware -> RayIntersector.of(mesh, hardware)));
    }

    /** Answers from a model, with each ray's most probable hit. */
    public static Intersector of(Model model, Backend backend, int threads, ProgressListener listener) {
        return Resources.handOver(resources -> new Intersector(
                resources,
                Hardware.open(backend.inEngine(), threads, listener),
                hardware -> RayIntersector.of(model.trained(), hardware)));
    }

    /**
     * Finds each ray's closest hit. Takes {@link #RAY_SIZE} floats a ray, and returns {@link #HIT_SIZE} floats a ray.
     *
     * @throws BadInputException if a ray has no direction, or a value that is not finite
     */
    public synchronized float[] trace(float[] rays) {
        if (closed) {
            throw new IllegalStateException("the intersector is closed");
        }
        float[] hits = intersector.trace(rays);
        backend = Backend.valueOf(hardware.backend().name());
        return hits;
    }

    /** Reads rays for {@link #trace} from a NumPy file of shape (N, 6), or throws a {@link BadInputException}. */
    public static float[] loadRays(Path file) {
        return Npy.read(file, RAY_SIZE);
    }

    /** Writes what {@link #trace} gave as a NumPy file of shape (N, 4). */
    public static void saveHits(float[] hits, Path file) {
        Npy.write(file, hits, HIT_SIZE);
    }

    /** The back end that answers: never {@link Backend#AUTO}. */
    public Backend backend() {
        return backend;
    }

    /** The memory of its BVH or its model. */
    public long accelerationBytes() {
        return intersector.accelerationBytes();
    }

    /** Ends the intersector's threads, and frees what it holds on a GPU. */
    @Override
    public synchronized void close() {
        closed = true;
        resources.close();
    }
}
