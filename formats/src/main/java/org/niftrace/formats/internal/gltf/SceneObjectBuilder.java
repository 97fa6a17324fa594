package org.niftrace.formats.internal.gltf;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.niftrace.core.internal.scene.Deformation;
import org.niftrace.core.internal.scene.MeshInternals;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Mesh;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.formats.internal.geometry.MeshCleaner;
import org.niftrace.formats.internal.geometry.TangentFrame;
import org.niftrace.formats.internal.geometry.TangentGenerator;
import org.niftrace.formats.internal.json.JsonValue;
import org.niftrace.formats.internal.text.Names;

/** Makes one mesh for each distinct shape, and one object for each distinct pair of a shape and materials. */
final class SceneObjectBuilder {
    /** An object, with its materials by frame if the animation changes them. */
    record Built(SceneObject object, NavigableMap<Integer, List<Material>> materials) {}

    private final Document document;
    private final ShapeReader shapes;
    private final Materials materials;
    private final MeshCleaner cleaner;
    private final Map<SidedShape, Optional<JoinedMesh>> meshes = new HashMap<>();
    private final Map<FramedMesh, Mesh> withTangents = new HashMap<>();
    private final Map<Look, Optional<Built>> objects = new HashMap<>();
    private final Set<String> names = new HashSet<>();

    SceneObjectBuilder(Document document, ShapeReader shapes, Materials materials, MeshCleaner cleaner) {
        this.document = document;
        this.shapes = shapes;
        this.materials = materials;
        this.cleaner = cleaner;
    }

    /** The object of a node that has a mesh, unless that has no usable triangle. */
    Optional<Built> of(Entry node, boolean deforms) {
        Entry mesh = document.get("meshes", node.required("mesh"));
        Map<Optional<Entry>, Integer> slots = new LinkedHashMap<>();
        List<Shape.Part> parts = new ArrayList<>();
        for (Entry primitive : mesh.children("primitives")) {
            if (primitive.nonNegativeInt("mode", Primitive.TRIANGLES) < Primitive.TRIANGLES) {
                document.warnUnsupported("points and lines");
            } else if (primitive.requiredChild("attributes").has(Attribute.POSITION.name())) {
                int slot = slots.computeIfAbsent(materials.entryOf(primitive), added -> slots.size());
                parts.add(partOf(primitive, slot));
            }
        }
        if (slots.size() > Mesh.MAX_MATERIALS) {
            throw mesh.error("the mesh is over the limit of " + Mesh.MAX_MATERIALS + " materials");
        }
        List<Double> weights = (node.has("weights") ? node : mesh)
                .array("weights").stream().map(JsonValue::asDouble).toList();
        Shape shape = new Shape(parts, deforms ? List.of() : weights, document.find("skins", node, "skin"), deforms);
        return objects.computeIfAbsent(
                new Look(shape, List.copyOf(slots.keySet())),
                look -> create(node, mesh, look)
                        .map(object -> new Built(object, materials.changesOf(look.materials()))));
    }

    private Optional<SceneObject> create(Entry node, Entry mesh, Look look) {
        Material[] slots = look.materials().stream().map(materials::get).toArray(Material[]::new);
        BitSet sided = new BitSet();
        for (int slot = 0; slot < slots.length; slot++) {
            // Each of two solids that touch needs its own boundary.
            sided.set(slot, !slots[slot].doubleSided() || (slots[slot].isGlass() && !slots[slot].thinWalled()));
        }
        return meshes.computeIfAbsent(new SidedShape(look.shape(), sided), key -> read(mesh, key))
                .map(joined -> withTangents.computeIfAbsent(
                        new FramedMesh(joined, TangentFrame.of(List.of(slots))), FramedMesh::withTangents))
                .map(geometry -> SceneObject.of(uniqueName(node, mesh), geometry, slots));
    }

    private Optional<JoinedMesh> read(Entry mesh, SidedShape key) {
        IntList starts = new IntArrayList();
        return shapes.read(mesh, key.shape(), raw -> {
                    starts.addAll(key.shape().firstVertices(raw.polygons()));
                    return cleaner.clean(raw, key.sidedSlots());
                })
                .map(cleaned -> new JoinedMesh(cleaned, starts));
    }

    /** Prefers the node's name to the mesh's: artists see that one, and meshes often share a name. */
    private String uniqueName(Entry node, Entry mesh) {
        String name = Stream.of(node.name(), mesh.name())
                .filter(candidate -> !candidate.isBlank())
                .findFirst()
                .orElse(String.valueOf(document.file.getFileName()));
        return Names.unique(name, names);
    }

    private Shape.Part partOf(Entry primitive, int slot) {
        int mode = primitive.nonNegativeInt("mode", Primitive.TRIANGLES);
        if (mode > Primitive.FAN) {
            throw primitive.error("unknown mode " + mode);
        }
        return new Shape.Part(
                mode,
                primitive.value().asObject().named("attributes", (name, index) -> document.get("accessors", index)),
                document.find("accessors", primitive, "indices"),
                primitive.children("targets").stream().map(this::targetOf).toList(),
                primitive
                        .extension(Extensions.DRACO)
                        .map(draco -> new Shape.DracoData(
                                document.get("bufferViews", draco.required("bufferView")),
                                draco.value()
                                        .asObject()
                                        .named("attributes", (name, number) -> Entry.nonNegativeInt(number)))),
                slot);
    }

    private Map<String, Entry> targetOf(Entry target) {
        Map<String, Entry> accessors = new HashMap<>();
        for (Attribute attribute : Attribute.values()) {
            document.find("accessors", target, attribute.name())
                    .ifPresent(found -> accessors.put(attribute.name(), found));
        }
        return accessors;
    }

    /** A shape with the material of each slot, which is empty for the default one. */
    private record Look(Shape shape, List<Optional<Entry>> materials) {}

    /** A shape with the slots whose faces may lie back to back with others, which decides what is a duplicate. */
    private record SidedShape(Shape shape, BitSet sidedSlots) {}

    /** A shape's mesh, and the first vertex of each of its primitives. */
    private record JoinedMesh(Mesh mesh, IntList primitiveStarts) {}

    /** A mesh with the texture coordinates that each slot's missing tangents follow. */
    private record FramedMesh(JoinedMesh joined, List<Optional<TangentFrame>> frames) {
        /** Tangents that were made at rest would not turn with a morph, as those of each posed triangle do. */
        Mesh withTangents() {
            Deformation deformation = MeshInternals.get().deformationOf(joined.mesh);
            if (deformation != null && deformation.morphs.indexLimit() > 0) {
                return joined.mesh;
            }
            return TangentGenerator.addMissing(joined.mesh, frames, joined.primitiveStarts.toIntArray())
                    .mesh();
        }
    }
}
