package org.niftrace.formats.internal.gltf;

import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import java.nio.ByteBuffer;
import java.util.Map;
import java.util.Optional;
import org.niftrace.formats.internal.json.JsonValue;

/** Opens accessors, after checking that their counts fit into their views. */
record Accessors(Document document, Buffers buffers) {
    private static final Map<String, Integer> WIDTHS = Map.of("SCALAR", 1, "VEC2", 2, "VEC3", 3, "VEC4", 4, "MAT4", 16);

    static int widthOf(Entry accessor) {
        return accessor.required("type").asNameIn(WIDTHS, "type");
    }

    static boolean isNormalized(Entry accessor) {
        return accessor.optional("normalized").map(JsonValue::asBoolean).orElse(false);
    }

    /** The accessor that {@code owner} names under {@code key}, if it has that key. */
    Optional<Accessor> find(Entry owner, String key) {
        return document.find("accessors", owner, key).map(this::open);
    }

    Accessor open(Entry entry) {
        int count = entry.nonNegativeInt("count");
        int width = widthOf(entry);
        ComponentType type = ComponentType.of(entry);
        Accessor.Values dense = entry.has("bufferView") ? stored(entry, type, count, width) : (element, component) -> 0;
        Accessor.Values raw = entry.child("sparse")
                .map(sparse -> withSparseValues(new Accessor(entry, count, width, dense), sparse))
                .orElse(dense);
        if (count > buffers.size()) {
            throw entry.error("the file is too short for " + count + " elements");
        }
        Accessor.Values normalized = (element, component) -> type.normalize(raw.get(element, component));
        return new Accessor(entry, count, width, isNormalized(entry) ? normalized : raw);
    }

    private Accessor.Values stored(Entry owner, ComponentType type, int count, int width) {
        ByteBuffer data = buffers.view(owner);
        int offset = owner.nonNegativeInt("byteOffset", 0);
        int elementBytes = type.bytes * width;
        int declared = document.get("bufferViews", owner.required("bufferView")).nonNegativeInt("byteStride", 0);
        int stride = Math.max(declared, elementBytes);
        if (offset + (count - 1L) * stride + elementBytes > data.limit()) {
            throw owner.error(count + " elements do not fit into its view of " + data.limit() + " bytes");
        }
        return (element, component) -> type.read(data, offset + element * stride + component * type.bytes);
    }

    private Accessor.Values withSparseValues(Accessor base, Entry sparse) {
        int count = sparse.nonNegativeInt("count");
        Entry indices = sparse.requiredChild("indices");
        Accessor elements = new Accessor(indices, count, 1, stored(indices, ComponentType.of(indices), count, 1));
        Accessor.Values values =
                stored(sparse.requiredChild("values"), ComponentType.of(base.entry()), count, base.width());
        Int2IntOpenHashMap sparseIndices = new Int2IntOpenHashMap(count);
        for (int index = 0; index < count; index++) {
            sparseIndices.put(elements.index(index, 0, base.count(), "element"), index);
        }
        return (element, component) -> sparseIndices.containsKey(element)
                ? values.get(sparseIndices.get(element), component)
                : base.get(element, component);
    }
}
