package org.niftrace.benchmarks.internal.harness;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import org.niftrace.api.Scenes;
import org.niftrace.core.scene.Mesh;
import org.niftrace.core.scene.Scene;

/** A generated mesh, and the file in benchmarks/scenes that places it. */
enum Workload {
    STATUE,
    HAIR,
    FOLIAGE,
    TERRAIN,
    ROOM;

    /** Of a mesh without colours. */
    static final float ALBEDO = 0.6f;

    /** Whether it is one object, which one ray model can stand for, and not a whole setting. */
    boolean isObject() {
        return this != TERRAIN && this != ROOM;
    }

    /** Writes the mesh as mesh.ply, beside its scene.json, and returns their folder. */
    Path write() throws IOException {
        Path folder = Files.createDirectories(Programs.WORK.resolve(toString()));
        Path scene = Path.of("benchmarks/scenes", (isObject() ? "objects" : toString()) + ".json");
        Files.write(folder.resolve("scene.json"), Files.readAllBytes(scene));
        Files.write(folder.resolve("floor.ply"), ply(Meshes.floor()));
        Files.write(
                folder.resolve("mesh.ply"),
                ply(
                        switch (this) {
                            case STATUE -> Meshes.statue();
                            case HAIR -> Meshes.hair();
                            case FOLIAGE -> meshOf(Scenes.demo(), "maple");
                            case TERRAIN -> Meshes.terrain();
                            case ROOM -> meshOf(Scenes.demoRoom(), "room");
                        }));
        return folder;
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }

    private static Mesh meshOf(Scene demo, String name) {
        return demo.objects().stream()
                .filter(object -> object.name().equals(name))
                .findFirst()
                .orElseThrow()
                .mesh();
    }

    /** The programs in benchmarks/peers read only this layout. */
    static byte[] plyHeader(int vertices, int triangles) {
        return ("ply\nformat binary_little_endian 1.0\nelement vertex " + vertices
                        + "\nproperty float " + String.join("\nproperty float ", "x", "y", "z", "red", "green", "blue")
                        + "\nelement face " + triangles
                        + "\nproperty list uchar int vertex_indices\nend_header\n")
                .getBytes(StandardCharsets.US_ASCII);
    }

    private static byte[] ply(Mesh mesh) {
        byte[] header = plyHeader(mesh.vertexCount(), mesh.triangleCount());
        ByteBuffer bytes = ByteBuffer.allocate(header.length + 24 * mesh.vertexCount() + 13 * mesh.triangleCount());
        bytes.order(ByteOrder.LITTLE_ENDIAN).put(header);
        for (int vertex = 0; vertex < mesh.vertexCount(); vertex++) {
            for (int value = 0; value < 6; value++) {
                bytes.putFloat(
                        value < 3
                                ? mesh.position(vertex, value)
                                : mesh.hasColors() ? mesh.color(vertex, value - 3) : ALBEDO);
            }
        }
        for (int face = 0; face < mesh.triangleCount(); face++) {
            bytes.put((byte) 3)
                    .putInt(mesh.vertex(face, 0))
                    .putInt(mesh.vertex(face, 1))
                    .putInt(mesh.vertex(face, 2));
        }
        return bytes.array();
    }
}
