package org.niftrace.bvh.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.joml.Vector3d;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.scene.Bounds;

class BinaryBvhTest {
    @ParameterizedTest
    @ValueSource(ints = {2, 3, 500})
    void aTopLevelHasEachBoxInOneLeafAlsoWhereTheyCoincide(int count) {
        List<Bounds> boxes = IntStream.range(0, count)
                .mapToObj(box -> Bounds.at(new Vector3d(box % 7, box % 11, 0)).grown(1))
                .toList();
        try (Workers workers = new Workers(2)) {
            assertThat(leavesUnder(BinaryBvh.over(boxes, workers), 0).sorted())
                    .containsExactlyElementsOf(IntStream.range(0, count).boxed().toList());
        }
    }

    private static IntStream leavesUnder(BinaryBvh bvh, int node) {
        return IntStream.of(bvh.child(node, 0), bvh.child(node, 1))
                .flatMap(child -> child < 0 ? bvh.leaf(child) : leavesUnder(bvh, child));
    }
}
