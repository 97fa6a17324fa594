package org.niftrace.formats.internal.gltf;

import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.niftrace.core.internal.ray.Hashes;
import org.niftrace.core.internal.scene.Deformation;
import org.niftrace.core.internal.scene.MeshInternals;
import org.niftrace.core.internal.scene.VertexLists;
import org.niftrace.core.scene.Mesh;
import org.niftrace.formats.internal.geometry.RawMesh;

/** Reads the joint weights and the morph targets of a mesh that an animation deforms. */
final class RestPose {
    /** Of a mesh's vertices times its morph targets. */
    private static final long MAX_DISPLACEMENTS = 1 << 27;

    private static final List<Attribute> DISPLACED = List.of(Attribute.POSITION, Attribute.NORMAL, Attribute.TANGENT);

    /** How far each joint moves in the generic pose, as a share of the largest coordinate. */
    private static final float JOINT_TRAVEL = 1f / 64;

    private final Document document;
    private final Accessors accessors;
    private final Deformation deformation;

    RestPose(Document document, Accessors accessors, Entry mesh, Shape shape, List<Primitive> primitives) {
        this.document = document;
        this.accessors = accessors;
        int targets = shape.parts().stream()
                .mapToInt(part -> part.targets().size())
                .max()
                .orElse(0);
        if (primitives.stream().mapToLong(Primitive::vertexCount).sum() * targets > MAX_DISPLACEMENTS) {
            throw mesh.error("its vertices times its morph targets are over the limit of " + MAX_DISPLACEMENTS);
        }
        Set<String> displaced = new HashSet<>();
        shape.parts().forEach(part -> part.targets().forEach(target -> displaced.addAll(target.keySet())));
        if (displaced.stream().anyMatch(name -> !DISPLACED.contains(Attribute.valueOf(name)))) {
            document.warnUnsupported("animated morph targets of colours and texture coordinates");
        }
        int attributes =
                displaced.contains(Attribute.TANGENT.name()) ? 3 : displaced.contains(Attribute.NORMAL.name()) ? 2 : 1;
        VertexLists.Builder skin = new VertexLists.Builder(1);
        VertexLists.Builder morphs = new VertexLists.Builder(3 * attributes);
        int joints = shape.skin().map(entry -> entry.array("joints").size()).orElse(0);
        for (int part = 0; part < primitives.size(); part++) {
            Skin.addWeights(primitives.get(part), joints, skin);
            addMorphs(primitives.get(part), shape.parts().get(part), attributes, morphs);
        }
        deformation = new Deformation(skin.build(), morphs.build());
    }

    /**
     * Has the mesh cleaned in a generic pose, since triangles that have no area or lie on others at rest may come apart later.
     *
     * @param cleaner must keep the vertices' order
     */
    Optional<Mesh> clean(RawMesh raw, Function<RawMesh, Optional<Mesh>> cleaner) {
        float[] rest = raw.positions().clone();
        float reach = 0;
        for (int index = 0; index < rest.length; index++) {
            rest[index] = Float.isFinite(rest[index]) ? rest[index] : 0;
            reach = Math.max(reach, Math.abs(rest[index]));
        }
        moveToGenericPose(raw.positions(), JOINT_TRAVEL * reach);
        MeshInternals internals = MeshInternals.get();
        return cleaner.apply(raw)
                .map(mesh -> internals.withDeformation(internals.withPositions(mesh, rest), deformation));
    }

    private void moveToGenericPose(float[] positions, float travel) {
        VertexLists skin = deformation.skin;
        VertexLists morphs = deformation.morphs;
        for (int index = 0; index < positions.length; index++) {
            int vertex = index / 3;
            for (int entry = skin.starts()[vertex]; entry < skin.starts()[vertex + 1]; entry++) {
                positions[index] +=
                        travel * skin.values()[entry] * Hashes.toUnit(Hashes.combine(skin.indices()[entry], index % 3));
            }
            for (int entry = morphs.starts()[vertex]; entry < morphs.starts()[vertex + 1]; entry++) {
                positions[index] += morphs.values()[entry * morphs.width() + index % 3]
                        * (0.25f + Hashes.toUnit(Hashes.mix(morphs.indices()[entry])) / 2);
            }
        }
    }

    private void addMorphs(Primitive primitive, Shape.Part part, int attributes, VertexLists.Builder morphs) {
        if (part.draco().isPresent() && !part.targets().isEmpty()) {
            document.warnUnsupported("morph targets of Draco meshes");
        }
        List<List<Optional<Accessor>>> targets = part.draco().isPresent()
                ? List.of()
                : part.targets().stream()
                        .map(target -> DISPLACED.stream()
                                .limit(attributes)
                                .map(attribute -> Optional.ofNullable(target.get(attribute.name()))
                                        .map(entry -> accessors.open(entry).require(part.vertexCount(), 3)))
                                .toList())
                        .toList();
        float[] displacement = new float[3 * attributes];
        for (int vertex = 0; vertex < primitive.vertexCount(); vertex++) {
            for (int target = 0; target < targets.size(); target++) {
                for (int index = 0; index < displacement.length; index++) {
                    Optional<Accessor> accessor = targets.get(target).get(index / 3);
                    displacement[index] =
                            accessor.isEmpty() ? 0 : (float) accessor.get().get(primitive.source(vertex), index % 3);
                    if (!Float.isFinite(displacement[index])) {
                        throw accessor.orElseThrow().entry().error("a morph target's displacement is not finite");
                    }
                }
                morphs.add(target, displacement);
            }
            morphs.endVertex();
        }
    }
}
