package org.niftrace.wavefront.internal.light;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import org.joml.Vector3f;
import org.niftrace.core.internal.scene.ShadedMesh;
import org.niftrace.core.internal.scene.SurfacePoint;
import org.niftrace.core.scene.Mesh;

/**
 * Finds the single-sided glowing triangles that may have another face of their mesh back to back with them. Their backs may be hidden,
 * which a shadow ray cannot tell, so only scattered rays look for their light from behind. One too many costs just noise.
 */
final class BackedFaces {
    private static final float MAX_COSINE = -0.999f;

    /** A triangle in a larger fan is found by its other corners, in a time that does not grow with the square. */
    private static final int MAX_FAN = 16;

    private BackedFaces() {}

    /** Those that share a corner with a face of the opposite normal. The brightness is by triangle. */
    static BitSet of(ShadedMesh shadedMesh, float[] brightness) {
        Mesh mesh = shadedMesh.mesh;
        SurfacePoint point = new SurfacePoint();
        Map<Vector3f, IntArrayList> byCorner = new HashMap<>();
        for (int triangle = 0; triangle < brightness.length; triangle++) {
            for (int corner = 0;
                    corner < 3
                            && brightness[triangle] > 0
                            && !shadedMesh.materialOf(triangle).doubleSided();
                    corner++) {
                byCorner.computeIfAbsent(
                                mesh.position(mesh.vertex(triangle, corner), new Vector3f()),
                                added -> new IntArrayList(2))
                        .add(triangle);
            }
        }
        BitSet backed = new BitSet();
        Vector3f position = new Vector3f();
        Vector3f normal = new Vector3f();
        for (int corner = 0; !byCorner.isEmpty() && corner < 3 * mesh.triangleCount(); corner++) {
            IntArrayList glowing = byCorner.get(mesh.position(mesh.vertex(corner / 3, corner % 3), position));
            if (glowing != null) {
                normal.set(point.moveTo(mesh, corner / 3, 0, 0).faceNormal);
                glowing.intStream()
                        .limit(MAX_FAN)
                        .filter(triangle ->
                                point.moveTo(mesh, triangle, 0, 0).faceNormal.dot(normal) < MAX_COSINE)
                        .forEach(backed::set);
            }
        }
        return backed;
    }
}
