package org.niftrace.core.internal.scene;

import java.lang.invoke.MethodHandles;
import java.nio.FloatBuffer;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;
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
    /** Gives this package access to the members that {@link Mesh} keeps out of its public API. */
    public interface Access {
        Mesh wrap(StoredMesh stored);

        @Nullable
        Clusters clustersOf(Mesh mesh);
    }

    private static final AtomicReference<@Nullable Access> ACCESS = new AtomicReference<>();

    /** Called by {@link Mesh} as it is initialized. */
    public static void grant(Access access) {
        ACCESS.compareAndSet(null, access);
    }

    /** Null unless the mesh is a stored one. */
    static @Nullable Clusters clustersOf(Mesh mesh) {
        return access().clustersOf(mesh);
    }

    public Mesh toMesh() {
        return access().wrap(this);
    }

    private static Access access() {
        try {
            MethodHandles.lookup().ensureInitialized(Mesh.class);
        } catch (IllegalAccessException impossible) {
            throw new IllegalStateException("Mesh is public", impossible);
        }
        return Objects.requireNonNull(ACCESS.get());
    }
}
