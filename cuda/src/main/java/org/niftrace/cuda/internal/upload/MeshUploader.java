package org.niftrace.cuda.internal.upload;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.scene.Mesh;
import org.niftrace.cuda.internal.driver.Memory;
import org.niftrace.cuda.internal.layout.DeviceBuffer;
import org.niftrace.cuda.internal.layout.SceneStructs;
import org.niftrace.wavefront.internal.scene.ExactShape;
import org.niftrace.wavefront.internal.scene.TracedScene;

/** Uploads the triangles and vertices of meshes, each mesh once. */
final class MeshUploader {
    private interface Attribute {
        float at(int vertex, int component);
    }

    /** Some of a mesh's triangles, the vertices that they use, and where their arrays go. */
    private record Selection(
            int triangles,
            IntUnaryOperator triangleAt,
            int vertices,
            IntUnaryOperator vertexAt,
            IntUnaryOperator placeOfVertex,
            BiFunction<Integer, IntUnaryOperator, DeviceBuffer> store) {
        static Selection whole(Mesh mesh, BiFunction<Integer, IntUnaryOperator, DeviceBuffer> store) {
            IntUnaryOperator same = IntUnaryOperator.identity();
            return new Selection(mesh.triangleCount(), same, mesh.vertexCount(), same, same, store);
        }

        DeviceBuffer attribute(boolean present, int width, Attribute values) {
            return store.apply(
                    present ? width * vertices : 0,
                    index -> Float.floatToRawIntBits(values.at(vertexAt.applyAsInt(index / width), index % width)));
        }
    }

    private final Memory memory;
    private final Map<Mesh, BitSet> modelled;
    private final Map<Mesh, SceneStructs.Mesh> uploaded = new HashMap<>();

    /**
     * @param modelled the meshes that models stand for, each with those of its triangles that are in a BVH. Only the hits
     *     of the camera and of sharp reflections read the others, so they stay on the host
     */
    MeshUploader(Memory memory, Map<Mesh, BitSet> modelled) {
        this.memory = memory;
        this.modelled = modelled;
    }

    /** The meshes of a scene that models stand for in all instances, unless most of their triangles are in BVHs. */
    static Map<Mesh, BitSet> modelledIn(TracedScene scene) {
        Map<Mesh, BitSet> meshes = new HashMap<>();
        scene.placements().stream()
                .filter(placement -> placement.proxy != null)
                .forEach(placement -> meshes.putIfAbsent(placement.shadedMesh.mesh, new BitSet()));
        for (ExactShape shape : scene.exactShapes()) {
            int[] triangles = shape.triangles();
            BitSet exact = meshes.get(shape.mesh());
            if (triangles == null) {
                meshes.remove(shape.mesh());
            } else if (exact != null) {
                IntStream.of(triangles).forEach(exact::set);
            }
        }
        meshes.entrySet()
                .removeIf(
                        entry -> entry.getValue().cardinality() > entry.getKey().triangleCount() / 2);
        return meshes;
    }

    SceneStructs.Mesh upload(Mesh mesh) {
        return uploaded.computeIfAbsent(mesh, this::uploadAnew);
    }

    private SceneStructs.Mesh uploadAnew(Mesh mesh) {
        BitSet exact = modelled.get(mesh);
        Selection all = Selection.whole(mesh, exact == null ? memory::uploadInts : memory::pinInts);
        if (exact == null || exact.isEmpty()) {
            return describe(mesh, all, DeviceBuffer.NULL, DeviceBuffer.NULL);
        }
        SceneStructs.Mesh part = describe(mesh, partOf(mesh, exact), DeviceBuffer.NULL, DeviceBuffer.NULL);
        return describe(mesh, all, memory.upload(part), memory.upload(wordsOf(exact, mesh.triangleCount())));
    }

    private Selection partOf(Mesh mesh, BitSet chosen) {
        int[] triangles = chosen.stream().toArray();
        BitSet used = new BitSet();
        for (int index = 0; index < 3 * triangles.length; index++) {
            used.set(mesh.vertex(triangles[index / 3], index % 3));
        }
        int[] vertices = used.stream().toArray();
        return new Selection(
                triangles.length,
                index -> triangles[index],
                vertices.length,
                index -> vertices[index],
                vertex -> Arrays.binarySearch(vertices, vertex),
                memory::uploadInts);
    }

    private static int[] wordsOf(BitSet chosen, int triangles) {
        int[] words = new int[2 * Scalars.ceilDiv(triangles, Integer.SIZE)];
        chosen.stream().forEach(triangle -> words[2 * (triangle / Integer.SIZE)] |= 1 << triangle);
        for (int word = 2; word < words.length; word += 2) {
            words[word + 1] = words[word - 1] + Integer.bitCount(words[word - 2]);
        }
        return words;
    }

    private static SceneStructs.Mesh describe(
            Mesh mesh, Selection of, DeviceBuffer exactPart, DeviceBuffer exactWords) {
        return new SceneStructs.Mesh(
                of.store.apply(
                        3 * of.triangles,
                        index -> of.placeOfVertex.applyAsInt(
                                mesh.vertex(of.triangleAt.applyAsInt(index / 3), index % 3))),
                of.store.apply(mesh.materialCount() > 1 ? of.triangles : 0, of.triangleAt.andThen(mesh::materialSlot)),
                of.attribute(true, 3, mesh::position),
                of.attribute(mesh.hasNormals(), 3, mesh::normal),
                of.attribute(mesh.hasTangents(), 4, mesh::tangent),
                of.attribute(
                        mesh.hasTextureCoordinates(0), 2, (vertex, axis) -> mesh.textureCoordinate(0, vertex, axis)),
                of.attribute(
                        mesh.hasTextureCoordinates(1), 2, (vertex, axis) -> mesh.textureCoordinate(1, vertex, axis)),
                of.attribute(mesh.hasColors(), 4, mesh::color),
                exactPart,
                exactWords);
    }
}
