package org.niftrace.wavefront.internal.scene;

import java.util.HashMap;
import java.util.Map;
import java.util.function.IntPredicate;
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

    private static boolean encloses(Mesh mesh, IntPredicate counted) {
        SurfacePoint point = new SurfacePoint();
        Vector3dc center = mesh.bounds().center();
        Vector3d normals = new Vector3d();
        Vector3d normal = new Vector3d();
        Vector3d scratch = new Vector3d();
        double area = 0;
        double volume = 0;
        for (int triangle = 0; triangle < mesh.triangleCount(); triangle++) {
            if (counted.test(triangle)) {
                point.moveTo(mesh, triangle, 0, 0);
                normals.add(normal.set(point.firstEdge).cross(scratch.set(point.secondEdge)));
                area += normal.length();
                volume += normal.dot(scratch.set(point.position).sub(center));
            }
        }
        return volume > 0 && normals.length() < MAX_OPENING * area;
    }
}
