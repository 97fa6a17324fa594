package org.niftrace.wavefront.internal.scene;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.niftrace.bvh.internal.TriangleBvh;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.internal.scene.MeshInternals;
import org.niftrace.core.scene.Mesh;

/** The BVHs of a scene's meshes, from frame to frame. A rigid mesh's is built once, and a posed one's is refitted from its rest pose's. */
final class MeshBvhs {
    /** Some triangles of a rest pose; null for all of them. */
    private record RestShape(Mesh mesh, @Nullable IntList triangles) {}

    private final Map<ExactShape, TriangleBvh> built;
    private final Map<RestShape, TriangleBvh> restPoses = new HashMap<>();
    private final Map<RestShape, TriangleBvh> earlierRestPoses;

    MeshBvhs() {
        built = new HashMap<>();
        earlierRestPoses = Map.of();
    }

    /** For a frame with other shapes. It keeps the BVHs of the given ones. */
    MeshBvhs(MeshBvhs earlier, Collection<ExactShape> shapes) {
        built = new HashMap<>(earlier.built);
        built.keySet().retainAll(new HashSet<>(shapes));
        earlierRestPoses = earlier.restPoses.isEmpty() ? earlier.earlierRestPoses : earlier.restPoses;
    }

    TriangleBvh of(ExactShape shape, Workers workers) {
        return built.computeIfAbsent(shape, added -> shape.isPosed() ? refit(shape, workers) : shape.buildBvh(workers));
    }

    /** It starts from the rest pose, not from the last frame, so that no picture depends on those before it. */
    private TriangleBvh refit(ExactShape shape, Workers workers) {
        Mesh rest = MeshInternals.get().restOf(shape.mesh());
        int[] triangles = shape.triangles();
        TriangleBvh atRest = restPoses.computeIfAbsent(
                new RestShape(rest, triangles == null ? null : IntArrayList.wrap(triangles)),
                key -> Objects.requireNonNullElseGet(
                        earlierRestPoses.get(key),
                        () -> new ExactShape(rest, triangles, List.of(), rest.bounds()).buildBvh(workers)));
        return atRest.refitted(shape.mesh(), workers).orElseGet(() -> shape.buildBvh(workers));
    }
}
