package org.niftrace.formats.internal.gltf;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import org.niftrace.core.scene.Mesh;
import org.niftrace.formats.internal.geometry.Polygons;
import org.niftrace.formats.internal.geometry.RawMesh;

/** Decodes a shape's primitives, poses them and joins them into one mesh. */
final class ShapeReader {
    private final Document document;
    private final Buffers buffers;
    private final Accessors accessors;
    private final NodeTree nodes;

    ShapeReader(Document document, Buffers buffers, NodeTree nodes) {
        this.document = document;
        this.buffers = buffers;
        this.nodes = nodes;
        accessors = new Accessors(document, buffers);
    }

    /** Errors name {@code mesh}. The result is empty if the cleaner leaves no triangle. */
    Optional<Mesh> read(Entry mesh, Shape shape, Function<RawMesh, Optional<Mesh>> cleaner) {
        long claimed = shape.parts().stream()
                .mapToLong(part -> Primitive.triangleCount(part.mode(), part.indexCount()))
                .sum();
        if (claimed > Mesh.MAX_TRIANGLES) {
            throw mesh.error("the mesh is over the limit of " + Mesh.MAX_TRIANGLES + " triangles");
        }
        List<Primitive> primitives = shape.parts().stream()
                .map(part -> decode(part, shape.weights()))
                .toList();
        if (shape.deforms()) {
            return new RestPose(document, accessors, mesh, shape, primitives).clean(join(shape, primitives), cleaner);
        }
        shape.skin().ifPresent(skin -> primitives.forEach(new Skin(skin, document, accessors, nodes)::pose));
        return cleaner.apply(join(shape, primitives));
    }

    private Primitive decode(Shape.Part part, List<Double> weights) {
        if (part.draco().isPresent()) {
            if (!part.targets().isEmpty() && weights.stream().anyMatch(weight -> weight != 0)) {
                document.warnUnsupported("morph targets of Draco meshes");
            }
            Shape.DracoData draco = part.draco().get();
            return DracoPrimitives.decode(part, draco, buffers.bytesOf(draco.view()));
        }
        Map<String, Accessor> attributes = new HashMap<>();
        part.attributes().forEach((name, entry) -> attributes.put(name, accessors.open(entry)));
        Accessor positions = Objects.requireNonNull(attributes.get(Attribute.POSITION.name()));
        Accessor inOrder = new Accessor(positions.entry(), positions.count(), 1, (element, component) -> element);
        Primitive primitive =
                new Primitive(part.mode(), part.indices().map(accessors::open).orElse(inOrder), attributes);
        for (int target = 0; target < Math.min(weights.size(), part.targets().size()); target++) {
            for (Attribute attribute : Attribute.values()) {
                Entry displacements = part.targets().get(target).get(attribute.name());
                if (displacements != null && weights.get(target) != 0) {
                    primitive.displace(attribute, accessors.open(displacements), weights.get(target));
                }
            }
        }
        return primitive;
    }

    private RawMesh join(Shape shape, List<Primitive> primitives) {
        int triangles = primitives.stream()
                .mapToInt(primitive -> primitive.corners().length / 3)
                .sum();
        int[] slots = new int[triangles];
        Polygons polygons = new Polygons(document.file, slots.length);
        int firstVertex = 0;
        for (int part = 0; part < primitives.size(); part++) {
            for (int vertex : primitives.get(part).corners()) {
                polygons.addCorner(firstVertex + vertex);
                if (polygons.cornerCount() % 3 == 0) {
                    slots[polygons.count()] = shape.parts().get(part).materialSlot();
                    polygons.endFace();
                }
            }
            firstVertex += primitives.get(part).vertexCount();
        }
        return new RawMesh(
                polygons,
                joined(primitives, Attribute.POSITION),
                joined(primitives, Attribute.NORMAL),
                joined(primitives, Attribute.TEXCOORD_0),
                joined(primitives, Attribute.COLOR_0),
                slots,
                false,
                joined(primitives, Attribute.TEXCOORD_1),
                joined(primitives, Attribute.TANGENT));
    }

    private static float[] joined(List<Primitive> primitives, Attribute attribute) {
        if (primitives.stream().allMatch(primitive -> primitive.values(attribute).length == 0)) {
            return new float[0];
        }
        int vertices = primitives.stream().mapToInt(Primitive::vertexCount).sum();
        float[] joined = new float[attribute.width * vertices];
        Arrays.fill(joined, attribute.fallback);
        int start = 0;
        for (Primitive primitive : primitives) {
            float[] values = primitive.values(attribute);
            System.arraycopy(values, 0, joined, start, values.length);
            start += attribute.width * primitive.vertexCount();
        }
        return joined;
    }
}
