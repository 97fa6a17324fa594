package org.niftrace.bvh.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.internal.ray.Ray;
import org.niftrace.core.scene.Bounds;
import org.niftrace.core.testing.BruteForce;

class TopLevelTest {
    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2, 16, 17, 700})
    void listsExactlyTheBoxesThatARayCrosses(int count) {
        Random random = new Random(count);
        List<Bounds> boxes = Stream.generate(() -> BruteForce.randomRay(random, 1).origin)
                .limit(count)
                .map(at -> new Bounds(at.x, at.y, at.z, at.x + 0.5, at.y + 0.2, at.z + 0.3))
                .toList();
        Bvh bvh;
        try (Workers workers = new Workers(2)) {
            bvh = Bvh.over(boxes, workers);
        }
        BvhWalker walker = new BvhWalker();
        for (int trial = 0; trial < 300; trial++) {
            Ray ray = BruteForce.randomRay(random, 1);
            List<Integer> listed = new ArrayList<>();
            walker.start(ray);
            for (int leaf = walker.nextLeaf(bvh, 1.5f); leaf != BvhWalker.DONE; leaf = walker.nextLeaf(bvh, 1.5f)) {
                listed.add(leaf);
            }
            assertThat(listed)
                    .containsExactlyInAnyOrderElementsOf(IntStream.range(0, count)
                            .filter(box -> crosses(ray, boxes.get(box), 1.5))
                            .boxed()
                            .toList());
        }
    }

    private static boolean crosses(Ray ray, Bounds box, double limit) {
        double entry = 0;
        double exit = limit;
        for (int axis = 0; axis < 3; axis++) {
            double low = (box.min(axis) - ray.origin.get(axis)) / ray.direction.get(axis);
            double high = (box.max(axis) - ray.origin.get(axis)) / ray.direction.get(axis);
            entry = Math.max(entry, Math.min(low, high));
            exit = Math.min(exit, Math.max(low, high));
        }
        return entry <= exit;
    }
}
