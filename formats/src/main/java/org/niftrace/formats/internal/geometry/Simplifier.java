package org.niftrace.formats.internal.geometry;

import java.nio.FloatBuffer;
import java.nio.IntBuffer;
import org.lwjgl.util.meshoptimizer.MeshOptimizer;
import org.niftrace.formats.internal.natives.NativeMemory;

/** Simplifies pieces of one mesh by edge collapses, with meshoptimizer. Vertices stay where they are, and borders as they are. */
public final class Simplifier implements AutoCloseable {
    /**
     * A simplified piece.
     *
     * @param error about how far its surface has moved
     */
    public record Result(int[] corners, float error) {}

    private final NativeMemory memory = new NativeMemory();
    private final FloatBuffer positions;
    private final int options;

    /** Unless it {@code keepsSeams}, an edge may collapse where equal positions have different vertices. */
    public Simplifier(float[] positions, boolean keepsSeams) {
        this.positions = memory.floats(positions.length).put(0, positions);
        options = MeshOptimizer.meshopt_SimplifyLockBorder
                | MeshOptimizer.meshopt_SimplifySparse
                | MeshOptimizer.meshopt_SimplifyErrorAbsolute
                // Triangles of even size sample the normals and colours evenly.
                | MeshOptimizer.meshopt_SimplifyRegularize
                | (keepsSeams ? 0 : MeshOptimizer.meshopt_SimplifyPermissive);
    }

    /** It keeps more triangles than are wanted where borders and seams need them. */
    public Result simplify(int[] corners, int wantedTriangles) {
        try (NativeMemory scratch = new NativeMemory()) {
            IntBuffer source =
                    scratch.bytes(Integer.BYTES * corners.length).asIntBuffer().put(0, corners);
            IntBuffer target = scratch.bytes(Integer.BYTES * corners.length).asIntBuffer();
            FloatBuffer error = scratch.floats(1);
            long count = MeshOptimizer.meshopt_simplify(
                    target,
                    source,
                    positions,
                    positions.capacity() / 3,
                    3L * Float.BYTES,
                    3L * wantedTriangles,
                    Float.MAX_VALUE,
                    options,
                    error);
            int[] kept = new int[(int) count];
            target.get(0, kept);
            return new Result(kept, error.get(0));
        }
    }

    @Override
    public void close() {
        memory.close();
    }
}
