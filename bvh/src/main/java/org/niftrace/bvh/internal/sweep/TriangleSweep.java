package org.niftrace.bvh.internal.sweep;

import static org.niftrace.bvh.internal.sweep.SweepKernels.END;
import static org.niftrace.bvh.internal.sweep.SweepKernels.ROW;

import java.nio.FloatBuffer;
import java.util.Arrays;
import org.joml.Vector3d;
import org.joml.Vector3f;
import org.niftrace.bvh.internal.TriangleTracer;
import org.niftrace.core.internal.ray.RayBatch;
import org.niftrace.core.internal.simd.Simd;
import org.niftrace.core.scene.Mesh;

/**
 * Finds the nearest of a few triangles for a block of rays. One thread's scratch memory.
 *
 * <p>The edge tests use Plücker coordinates. Two triangles hold exactly opposite coordinates for their shared edge and
 * both accept a product of zero, so the test is watertight.
 */
public final class TriangleSweep {
    /** With more triangles, a tree is faster. */
    public static final int MAX_TRIANGLES = 2 * Simd.LANES;

    public static final int BLOCK = ROW;

    static final int MOMENT = END + ROW;

    /** Three rows: the side product with the edge opposite each vertex, an unnormalized barycentric weight. */
    static final int SIDES = MOMENT + 3 * ROW;

    static final int DISTANCE = SIDES + 3 * ROW;
    static final int SKIPPED = DISTANCE + ROW;
    static final int TRIANGLE = SKIPPED + ROW;
    static final int U = TRIANGLE + ROW;
    static final int V = U + ROW;

    /** A triangle is three edges, each a moment and a direction, then its plane's unit normal and offset. */
    private static final int EDGE_SIZE = 6;

    private static final int PLANE = 3 * EDGE_SIZE;
    private static final int TRIANGLE_SIZE = PLANE + 4;

    private final SweepKernels kernels;
    private final float[] triangles;
    private final float[] block = new float[V + ROW];

    public TriangleSweep(Mesh mesh) {
        this(mesh, SweepKernels.BEST);
    }

    TriangleSweep(Mesh mesh, SweepKernels kernels) {
        this.kernels = kernels;
        FloatBuffer values = FloatBuffer.allocate(mesh.triangleCount() * TRIANGLE_SIZE);
        for (int triangle = 0; triangle < mesh.triangleCount(); triangle++) {
            encode(mesh, triangle, values);
        }
        triangles = values.array();
    }

    /** Sets the triangle that a ray of the next block starts on and must not hit, or {@link TriangleTracer#NONE}. */
    public void skip(int lane, int triangle) {
        block[SKIPPED + lane] = triangle;
    }

    /** Traces at most a {@link #BLOCK} of rays, and shortens each that hits. */
    public void sweep(RayBatch rays, int first, int count) {
        SweepKernels.load(rays, first, count, block);
        Arrays.fill(block, TRIANGLE, TRIANGLE + count, TriangleTracer.NONE);
        for (int axis = 0; axis < 3; axis++) {
            kernels.findMoments(block, axis, count);
        }
        boolean reached = false;
        for (int triangle = 0, start = 0; start < triangles.length; triangle++, start += TRIANGLE_SIZE) {
            // A shadow ray in a room reaches no wall's plane, and a quad's second triangle lies in the plane of its
            // first.
            if (start == 0
                    || !Arrays.equals(
                            triangles,
                            start + PLANE,
                            start + TRIANGLE_SIZE,
                            triangles,
                            start + PLANE - TRIANGLE_SIZE,
                            start)) {
                reached = kernels.intersectPlane(block, triangles, start + PLANE, count);
            }
            if (reached) {
                for (int corner = 0; corner < 3; corner++) {
                    kernels.findSideProducts(block, triangles, start + corner * EDGE_SIZE, SIDES + corner * ROW, count);
                }
                kernels.keepHits(block, triangle, count);
            }
        }
        System.arraycopy(block, END, rays.maxDistance, first, count);
    }

    /** What a ray of the last block hit, or {@link TriangleTracer#NONE}. */
    public int triangle(int lane) {
        return (int) block[TRIANGLE + lane];
    }

    /** The barycentric weight of the second vertex at a hit. */
    public float u(int lane) {
        return block[U + lane];
    }

    /** The barycentric weight of the third vertex at a hit. */
    public float v(int lane) {
        return block[V + lane];
    }

    private static void encode(Mesh mesh, int triangle, FloatBuffer values) {
        Vector3d[] corners = new Vector3d[3];
        Arrays.setAll(corners, corner -> new Vector3d(mesh.position(mesh.vertex(triangle, corner), new Vector3f())));
        for (int corner = 0; corner < 3; corner++) {
            Vector3d from = corners[(corner + 1) % 3];
            Vector3d to = corners[(corner + 2) % 3];
            put(from.cross(to, new Vector3d()), values);
            put(to.sub(from, new Vector3d()), values);
        }
        Vector3d normal =
                corners[1].sub(corners[0]).cross(corners[2].sub(corners[0])).normalize();
        put(normal, values);
        values.put((float) normal.dot(corners[0]));
    }

    private static void put(Vector3d vector, FloatBuffer values) {
        values.put((float) vector.x).put((float) vector.y).put((float) vector.z);
    }
}
