package org.niftrace.wavefront.internal.cpu;

import org.niftrace.core.internal.ray.Ray;
import org.niftrace.core.scene.Material;
import org.niftrace.wavefront.internal.scene.GlassBodies;
import org.niftrace.wavefront.internal.scene.SceneBvhs;
import org.niftrace.wavefront.internal.scene.Surface;
import org.niftrace.wavefront.internal.scene.TracedScene;

/**
 * Finds the face that lies back to back with one that a ray has hit, since rounding decides which of the two a ray meets. The back of
 * a single-sided face gives way to it, and where two kinds of glass touch, the ray crosses both. One thread's scratch memory.
 */
final class CoincidentFaces {
    /** Faces within this many of a hit's clearances are in the same place. */
    private static final float REACH = 4;

    /** The cosine between two such faces' normals is below this. */
    private static final float MAX_COSINE = -0.999f;

    /** The face that {@link #find} last found. */
    final Surface other = new Surface();

    private final TracedScene scene;
    private final ExactStage exact;
    private final RayQueue probe = new RayQueue(1, false);
    private final Ray probeRay = new Ray();
    private final Ray ray = new Ray();
    private final Surface surface = new Surface();

    CoincidentFaces(TracedScene scene, SceneBvhs bvhs, TileSamples samples) {
        this.scene = scene;
        exact = new ExactStage(scene, bvhs, samples, 1);
    }

    /** Whether the back of such a face gives way. Solid glass has a real back. */
    static boolean hidesBack(Material material) {
        return !material.doubleSided() && !GlassBodies.isSolid(material);
    }

    /** Gives the paths from {@code first} on the fronts of the faces that hide the backs that they hit. */
    void showFronts(RayQueue paths, int first) {
        for (int path = first; path < paths.size(); path++) {
            if (paths.instance[path] != RayQueue.NOTHING) {
                paths.findSurface(path, scene, paths.rays.get(path, ray), surface);
                showFront(paths, path, ray, surface);
            }
        }
    }

    /** The same for one path, with its ray and the surface at its hit, which is moved too. */
    void showFront(RayQueue paths, int path, Ray pathRay, Surface hit) {
        if (hidesBack(hit.material) && !hit.isFrontTo(pathRay.direction) && find(paths, path, hit)) {
            paths.copyHit(path, probe, 0);
            paths.findSurface(path, scene, pathRay, hit);
        }
    }

    /** Whether a triangle lies back to back with a path's hit. */
    boolean find(RayQueue paths, int path, Surface hit) {
        if (paths.triangle[path] == RayQueue.PREDICTED) {
            return false;
        }
        float reach = REACH * hit.clearance();
        hit.position.fma(-reach, hit.faceNormal, probeRay.origin);
        probeRay.set(probeRay.origin, hit.faceNormal, 2 * reach);
        probe.startBeside(paths);
        probe.addCopy(paths, path, probeRay);
        probe.sourceInstance[0] = paths.instance[path];
        probe.sourceTriangle[0] = paths.triangle[path];
        exact.run(probe);
        if (probe.instance[0] == RayQueue.NOTHING) {
            return false;
        }
        probe.findSurface(0, scene, probe.rays.get(0, probeRay), other);
        return other.faceNormal.dot(hit.faceNormal) < MAX_COSINE;
    }

    /** The instance of {@link #other}. */
    int otherInstance() {
        return probe.instance[0];
    }

    /** Gives a path the hit that {@link #find} last found. */
    void moveToOther(RayQueue paths, int path) {
        paths.copyHit(path, probe, 0);
    }
}
