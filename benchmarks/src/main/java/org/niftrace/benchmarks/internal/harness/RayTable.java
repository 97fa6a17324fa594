package org.niftrace.benchmarks.internal.harness;

import it.unimi.dsi.fastutil.floats.FloatArrayList;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.joml.Vector3f;
import org.niftrace.api.Backend;
import org.niftrace.api.Intersector;
import org.niftrace.api.Machine;
import org.niftrace.api.Model;
import org.niftrace.api.Scenes;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.scene.Bounds;
import org.niftrace.core.scene.Mesh;

/** Sends the same rays through a mesh's ray model, its BVH and Embree. */
final class RayTable {
    static final Path EMBREE = Programs.WORK.resolve("embree");
    private static final int PASSES = 5;

    private RayTable() {}

    static void print(List<Workload> workloads, int count, int runs) throws IOException, InterruptedException {
        boolean embree = buildEmbree();
        Report.line("%n%,d rays; medians of %d runs.", count, runs);
        Report.header("Mesh | Triangles | Traced by | M rays/s | MB | Wrong | Distance | Normal | Training");
        for (Workload workload : workloads.stream().filter(Workload::isObject).toList()) {
            Path ply = workload.write().resolve("mesh.ply");
            Path nif = ply.resolveSibling("model.nif");
            double[] training = new double[runs];
            for (int run = 0; run < runs; run++) {
                training[run] = Programs.seconds("bin/niftrace train " + ply + " --backend cpu -o " + nif);
            }
            Mesh mesh = Scenes.loadObject(ply).mesh();
            try (Intersector exact = Intersector.of(mesh, Backend.CPU, Machine.threads(), ProgressListener.NONE);
                    Intersector neural =
                            Intersector.of(Model.load(nif), Backend.CPU, Machine.threads(), ProgressListener.NONE)) {
                float[] rays = draw(mesh.bounds(), exact, count);
                float[] truth = exact.trace(rays);
                HitErrors errors = HitErrors.of(truth, neural.trace(rays));
                Report.line(
                        "| %s | %,d | Model | %.1f | %.1f | %.2f %% | %.3f %% | %.0f° | %.0f s |",
                        workload,
                        mesh.triangleCount(),
                        speed(neural, rays, runs),
                        neural.accelerationBytes() / 1e6,
                        100 * errors.wrongShare(),
                        100 * errors.distance() / mesh.bounds().diagonal(),
                        errors.normalDegrees(),
                        Report.median(training));
                Report.line(
                        "| | | BVH | %.1f | %.1f | | | | |", speed(exact, rays, runs), exact.accelerationBytes() / 1e6);
                if (embree) {
                    printEmbree(ply, rays, truth, runs);
                }
            }
        }
    }

    /** Half of the rays cross the box from outside. The others are diffuse bounces from where such rays hit. */
    private static float[] draw(Bounds box, Intersector exact, int count) {
        Random random = new Random(1);
        FloatArrayList rays = new FloatArrayList();
        for (int ray = 0; ray < count / 2; ray++) {
            Vector3f origin =
                    Meshes.direction(random).mul((float) box.diagonal() / 2).add(new Vector3f().set(box.center()));
            Vector3f target = new Vector3f()
                    .set(
                            random.nextDouble(box.minX(), box.maxX()),
                            random.nextDouble(box.minY(), box.maxY()),
                            random.nextDouble(box.minZ(), box.maxZ()));
            add(rays, origin, target.sub(origin).normalize());
        }
        float[] outside = rays.toFloatArray();
        float[] hits = exact.trace(outside);
        while (rays.size() < count * Intersector.RAY_SIZE) {
            int source = random.nextInt(count / 2);
            float distance = hits[source * Intersector.HIT_SIZE];
            if (Float.isFinite(distance)) {
                Vector3f normal = HitErrors.vectorAt(hits, source * Intersector.HIT_SIZE + 1);
                Vector3f origin = HitErrors.vectorAt(outside, source * Intersector.RAY_SIZE)
                        .fma(distance, HitErrors.vectorAt(outside, source * Intersector.RAY_SIZE + 3))
                        .fma(1e-4f * (float) box.diagonal(), normal);
                add(rays, origin, Meshes.direction(random).add(normal).normalize());
            }
        }
        return rays.toFloatArray();
    }

    private static void add(FloatArrayList rays, Vector3f origin, Vector3f direction) {
        rays.addAll(FloatArrayList.of(origin.x, origin.y, origin.z, direction.x, direction.y, direction.z));
    }

    /** Millions of rays a second. A run is the fastest of several passes, which leaves out the compiler's warm-up. */
    private static double speed(Intersector intersector, float[] rays, int runs) {
        double[] speeds = new double[runs];
        for (int pass = 0; pass < runs * PASSES; pass++) {
            long start = System.nanoTime();
            intersector.trace(rays);
            double speed = 1e3 * rays.length / Intersector.RAY_SIZE / (System.nanoTime() - start);
            speeds[pass / PASSES] = Math.max(speeds[pass / PASSES], speed);
        }
        return Report.median(speeds);
    }

    /** Returns whether that succeeds. */
    static boolean buildEmbree() throws InterruptedException {
        return Programs.hasPeer("Embree", "g++ -O2 benchmarks/peers/embree.cpp -lembree3 -fopenmp -o " + EMBREE);
    }

    private static void printEmbree(Path ply, float[] rays, float[] truth, int runs)
            throws IOException, InterruptedException {
        ByteBuffer bytes = ByteBuffer.allocate(Float.BYTES * rays.length).order(ByteOrder.LITTLE_ENDIAN);
        bytes.asFloatBuffer().put(rays);
        Path rayFile = Files.write(ply.resolveSibling("rays.bin"), bytes.array());
        Path hitFile = ply.resolveSibling("hits.bin");
        double[] speeds = new double[runs];
        String[] figures = {};
        for (int run = 0; run < runs; run++) {
            figures = Programs.run(
                            EMBREE + " " + ply + " " + rayFile + " " + hitFile + " " + Machine.threads() + " " + PASSES)
                    .split(" ", -1);
            speeds[run] = Double.parseDouble(figures[0]);
        }
        float[] hits = new float[truth.length];
        ByteBuffer.wrap(Files.readAllBytes(hitFile))
                .order(ByteOrder.LITTLE_ENDIAN)
                .asFloatBuffer()
                .get(hits);
        Report.line(
                "| | | Embree %s | %.1f | %s | %.2f %% | | | |",
                figures[2],
                Report.median(speeds),
                figures[1],
                100 * HitErrors.of(truth, hits).wrongShare());
    }
}
