package org.niftrace.visibility.internal.training;

import it.unimi.dsi.fastutil.floats.FloatArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.joml.Vector3f;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.scene.Mesh;

/** The shapes that random scenes are made of. Each fills about the cube from -1 to 1. */
final class Solids {
    private final FloatArrayList positions = new FloatArrayList();

    private Solids() {}

    /** The paper's primitives, with a lumpy ball in place of its monkey head. */
    static List<Mesh> plain() {
        return List.of(
                cube(),
                lathe(24, 1, 0),
                lathe(4, 1, 0),
                lathe(24, 1, 1),
                icosahedron(),
                dodecahedron(),
                arch(),
                lumpyBall(),
                frame(0.35f, -1, 0.4f),
                frame(0.5f, -0.4f, 0.5f));
    }

    static Mesh cube() {
        return new Solids().box(-1, 1, -1, 1).build();
    }

    /** Bars with gaps between them, as of a fence or a shelf. */
    static Mesh lattice(SplittableRandom random) {
        Solids solid = new Solids();
        float filled = (float) random.nextDouble(0.05, 0.8);
        int posts = random.nextInt(2, 30);
        int rails = random.nextInt(2, 12);
        for (int post = 0; post < posts; post++) {
            solid.box(2f * post / posts - 1, 2 * (post + filled) / posts - 1, -1, 1);
        }
        for (int rail = 0; rail < rails; rail++) {
            solid.box(-1, 1, 2f * rail / rails - 1, 2 * (rail + filled / 3) / rails - 1);
        }
        return solid.build();
    }

    /** Foliage: small triangles in clumps, from sparse to almost opaque. */
    static Mesh cloud(SplittableRandom random) {
        Solids solid = new Solids();
        int leaves = (int) RandomScene.logUniform(random, 500, 20_000);
        int clumps = (int) RandomScene.logUniform(random, 10, 300);
        float clumpSize = (float) (random.nextDouble(0.4, 1.2) / StrictMath.cbrt(clumps));
        float area = (float) RandomScene.logUniform(random, 2, 40) / leaves;
        float length = Scalars.sqrt(area * (float) RandomScene.logUniform(random, 1, 12));
        for (int clump = 0; clump < clumps; clump++) {
            Vector3f middle = inBall(random).mul(0.9f);
            for (int leaf = 0; leaf < leaves / clumps; leaf++) {
                Vector3f stalk = inBall(random).mul(clumpSize).add(middle);
                solid.polygon(
                        stalk,
                        inBall(random).normalize(length).add(stalk),
                        inBall(random).normalize(2 * area / length).add(stalk));
            }
        }
        return solid.build();
    }

    /** A wall with an opening, which is a door if it starts at the bottom. */
    private static Mesh frame(float halfWidth, float sill, float lintel) {
        return new Solids()
                .box(-1, -halfWidth, -1, 1)
                .box(halfWidth, 1, -1, 1)
                .box(-halfWidth, halfWidth, lintel, 1)
                .box(-halfWidth, halfWidth, -1, sill)
                .build();
    }

    private static Mesh lathe(int sides, float bottomRadius, float topRadius) {
        float[] radii = {0, bottomRadius, topRadius, 0};
        return sheet(3, sides, (ring, side) -> around((float) side / sides, radii[ring], ring < 2 ? -1 : 1));
    }

    private static Mesh arch() {
        int steps = 12;
        return sheet(steps, 4, (step, corner) -> {
            Vector3f point = around(0.5f * step / steps, corner % 4 < 2 ? 1 : 0.7f, (corner + 1) % 4 < 2 ? -1 : 1);
            return new Vector3f(point.x, 2 * point.z - 1, point.y);
        });
    }

    private static Mesh lumpyBall() {
        int rings = 16;
        return sheet(rings, 2 * rings, (ring, side) -> {
            float turns = 0.5f * ring / rings;
            Vector3f point = around(0.5f * side / rings, Scalars.sinTurns(turns), Scalars.cosTurns(turns));
            return point.mul(0.75f + 0.35f * Scalars.sinTurns(point.x) * Scalars.cosTurns(0.8f * point.y + point.z));
        });
    }

    private static Mesh icosahedron() {
        Solids solid = new Solids();
        icosahedronFaces().forEach(solid::polygon);
        return solid.build();
    }

    /** Its corners are the middles of the icosahedron's faces. */
    private static Mesh dodecahedron() {
        Solids solid = new Solids();
        List<Vector3f> corners = icosahedronFaces().stream()
                .map(face -> new Vector3f(face[0]).add(face[1]).add(face[2]).normalize())
                .toList();
        for (Vector3f normal : icosahedronCorners()) {
            Vector3f hub = new Vector3f(normal).mul(0.7947f);
            List<Vector3f> rim =
                    corners.stream().filter(corner -> corner.dot(normal) > 0.7f).toList();
            neighbours(rim, 0.7f).forEach(edge -> solid.polygon(hub, edge[0], edge[1]));
        }
        return solid.build();
    }

    private static List<Vector3f> icosahedronCorners() {
        float golden = (1 + Scalars.sqrt(5)) / 2;
        return IntStream.range(0, 12)
                .mapToObj(corner -> new Vector3f()
                        .setComponent(corner / 4, corner % 2 == 0 ? 1 : -1)
                        .setComponent((corner / 4 + 1) % 3, corner % 4 < 2 ? golden : -golden)
                        .normalize())
                .toList();
    }

    private static List<Vector3f[]> icosahedronFaces() {
        List<Vector3f> corners = icosahedronCorners();
        return neighbours(corners, 0.4f).stream()
                .flatMap(edge -> corners.stream()
                        .skip(corners.indexOf(edge[1]) + 1L)
                        .filter(third -> Math.min(third.dot(edge[0]), third.dot(edge[1])) > 0.4f)
                        .map(third -> new Vector3f[] {edge[0], edge[1], third}))
                .toList();
    }

    /** The pairs of unit vectors whose dot product exceeds a cosine, each in the list's order. */
    private static List<Vector3f[]> neighbours(List<Vector3f> points, float cosine) {
        return points.stream()
                .flatMap(first -> points.stream()
                        .skip(points.indexOf(first) + 1L)
                        .filter(second -> first.dot(second) > cosine)
                        .map(second -> new Vector3f[] {first, second}))
                .toList();
    }

    private static Mesh sheet(int rows, int columns, BiFunction<Integer, Integer, Vector3f> pointAt) {
        Solids solid = new Solids();
        for (int row = 0; row < rows; row++) {
            for (int column = 0; column < columns; column++) {
                solid.polygon(
                        pointAt.apply(row, column),
                        pointAt.apply(row, column + 1),
                        pointAt.apply(row + 1, column + 1),
                        pointAt.apply(row + 1, column));
            }
        }
        return solid.build();
    }

    private static Vector3f around(float turns, float radius, float height) {
        return new Vector3f(radius * Scalars.cosTurns(turns), height, radius * Scalars.sinTurns(turns));
    }

    private static Vector3f inBall(SplittableRandom random) {
        Vector3f point = new Vector3f(1);
        while (point.lengthSquared() > 1) {
            point.set(random.nextDouble(-1, 1), random.nextDouble(-1, 1), random.nextDouble(-1, 1));
        }
        return point;
    }

    /** Adds a box that spans z from -1 to 1. */
    private Solids box(float left, float right, float bottom, float top) {
        IntFunction<Vector3f> cornerOf = bits ->
                new Vector3f((bits & 1) == 0 ? left : right, (bits & 2) == 0 ? bottom : top, (bits & 4) == 0 ? -1 : 1);
        for (int face = 0; face < 6; face++) {
            int first = (face % 2) << (face / 2);
            int along = 1 << ((face / 2 + 1) % 3);
            int across = 1 << ((face / 2 + 2) % 3);
            polygon(
                    cornerOf.apply(first),
                    cornerOf.apply(first + along),
                    cornerOf.apply(first + along + across),
                    cornerOf.apply(first + across));
        }
        return this;
    }

    private void polygon(Vector3f... corners) {
        for (int last = 2; last < corners.length; last++) {
            for (Vector3f corner : List.of(corners[0], corners[last - 1], corners[last])) {
                positions.addElements(positions.size(), new float[] {corner.x, corner.y, corner.z});
            }
        }
    }

    private Mesh build() {
        return Mesh.builder(
                        positions.toFloatArray(),
                        IntStream.range(0, positions.size() / 3).toArray())
                .build();
    }
}
