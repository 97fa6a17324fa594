package org.niftrace.core.internal.scene;

import java.nio.FloatBuffer;
import java.util.List;
import org.niftrace.core.scene.Mesh;

/**
 * A mesh in the order of its clusters, as a converted scene stores it. The buffers may be mapped from a file; one that
 * is empty is an attribute that the mesh lacks. The caller must have validated the values.
 */
public record StoredMesh(
        Clusters clusters,
        FloatBuffer positions,
        FloatBuffer normals,
        FloatBuffer tangents,
        List<FloatBuffer> textureCoordinates,
        FloatBuffer colors,
        short[] materialSlots) {
    public Mesh toMesh() {
        return MeshInternals.get().wrap(this);
    }
}
