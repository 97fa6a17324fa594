package org.niftrace.core.internal.scene;

import java.lang.invoke.MethodHandles;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.scene.Mesh;

/** The members that {@link Mesh} keeps out of its public API. */
public abstract class MeshInternals {
    private static final AtomicReference<@Nullable MeshInternals> GRANTED = new AtomicReference<>();

    /** Called by {@link Mesh} as it is initialized. */
    public static void grant(MeshInternals internals) {
        GRANTED.compareAndSet(null, internals);
    }

    public static MeshInternals get() {
        if (GRANTED.get() == null) {
            try {
                MethodHandles.lookup().ensureInitialized(Mesh.class);
            } catch (IllegalAccessException impossible) {
                throw new IllegalStateException("Mesh is public", impossible);
            }
        }
        return Objects.requireNonNull(GRANTED.get());
    }

    public abstract Mesh wrap(StoredMesh stored);

    public abstract Mesh wrap(PageTable pages);

    /** Null unless the mesh is paged. */
    public abstract @Nullable PageTable pagesOf(Mesh mesh);

    /** Null unless the mesh is a stored one. */
    public abstract @Nullable Clusters clustersOf(Mesh mesh);

    /** Null unless the mesh is a rest pose that can be posed. */
    public abstract @Nullable Deformation deformationOf(Mesh mesh);

    public abstract Mesh withDeformation(Mesh mesh, Deformation deformation);

    /** The mesh with other positions, which it keeps without a copy. */
    public abstract Mesh withPositions(Mesh mesh, float[] positions);

    /** A pose of a mesh, which keeps the arrays without a copy. An array is empty if the mesh lacks that attribute. */
    public abstract Mesh posed(Mesh rest, float[] positions, float[] normals, float[] tangents);

    /** The rest pose of a mesh that {@link #posed} made, which has the same triangles; otherwise the mesh itself. */
    public abstract Mesh restOf(Mesh mesh);

    public final boolean isPosed(Mesh mesh) {
        return !restOf(mesh).equals(mesh);
    }
}
