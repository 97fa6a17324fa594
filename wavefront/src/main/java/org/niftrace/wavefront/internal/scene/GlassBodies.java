package org.niftrace.wavefront.internal.scene;

import java.util.HashMap;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.Stream;
import org.joml.Vector3d;
import org.joml.Vector3dc;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.internal.scene.ShadedMesh;
import org.niftrace.core.internal.scene.SurfacePoint;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Mesh;

/** Knows which instances' solid glass has an inside. A lone sheet of it has none, or all behind it would seem to be in glass. */
public final class GlassBodies {
    /** The normals of a closed surface cancel. It counts as closed if their sum is under this share of its area. */
    private static final double MAX_OPENING = 0.2;

    private static final double MAX_UNEVENNESS = 0.345;
    private static final double MIN_SLAB_UNEVENNESS = 0.9;

    /** By placement. */
    public final boolean[] closed;

    /** Whether there are two kinds of solid glass, or two instances, that could touch. */
    public final boolean mayTouch;

    private GlassBodies(TracedScene scene) {
        Map<ShadedMesh, Boolean> known = new HashMap<>();
        closed = new boolean[scene.placementCount()];
        long bodies = 0;
        for (int number = 0; number < closed.length; number++) {
            ShadedMesh mesh = scene.placement(number).shadedMesh;
            closed[number] = known.computeIfAbsent(mesh, added -> mesh.hasSolidGlass() && isClosed(mesh));
            bodies += closed[number]
                    ? mesh.materials().stream().filter(GlassBodies::isSolid).count()
                    : 0;
        }
        mayTouch = bodies > 1;
    }

    /** Null without solid glass. */
    public static @Nullable GlassBodies of(TracedScene scene) {
        return scene.hasMaterial(GlassBodies::isSolid) ? new GlassBodies(scene) : null;
    }

    public static boolean isSolid(Material material) {
        return material.isGlass() && !material.thinWalled();
    }

    /** Opaque faces may close the glass, as a bottle's cap does. A mesh that is inside out is not closed. */
    private static boolean isClosed(ShadedMesh shadedMesh) {
        return shadedMesh.mesh.triangleCount() == 0
                || encloses(shadedMesh.mesh, triangle -> isSolid(shadedMesh.materialOf(triangle)))
                || encloses(shadedMesh.mesh, triangle -> true);
    }

    /**
     * By the divergence theorem, the area times the normal sums to 0 over a closed surface, and that times the position to the volume
     * times the identity. A tube or a cup misses the latter. Two parallel sheets do too, but count as a slab.
     */
    private static boolean encloses(Mesh mesh, IntPredicate counted) {
        SurfacePoint point = new SurfacePoint();
        Vector3dc center = mesh.bounds().center();
        Vector3d normals = new Vector3d();
        Vector3d[] moments = {new Vector3d(), new Vector3d(), new Vector3d()};
        Vector3d normal = new Vector3d();
        Vector3d scratch = new Vector3d();
        double area = 0;
        for (int triangle = 0; triangle < mesh.triangleCount(); triangle++) {
            if (counted.test(triangle)) {
                point.moveTo(mesh, triangle, 1 / 3f, 1 / 3f);
                normals.add(normal.set(point.firstEdge).cross(scratch.set(point.secondEdge)));
                area += normal.length();
                for (int axis = 0; axis < 3; axis++) {
                    moments[axis].fma(point.position.get(axis) - center.get(axis), normal);
                }
            }
        }
        double trace = moments[0].x + moments[1].y + moments[2].z;
        // A third for a closed surface, a half for a tube, and 1 for a slab.
        double unevenness =
                Stream.of(moments).mapToDouble(Vector3d::lengthSquared).sum() / (trace * trace);
        return trace > 0
                && normals.length() < MAX_OPENING * area
                && (unevenness < MAX_UNEVENNESS || unevenness > MIN_SLAB_UNEVENNESS);
    }
}
