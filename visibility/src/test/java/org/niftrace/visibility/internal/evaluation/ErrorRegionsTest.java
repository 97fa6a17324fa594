package org.niftrace.visibility.internal.evaluation;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.BitSet;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ErrorRegionsTest {
    @Test
    void pixelsJoinAtCornersButNotAcrossThePicturesEdge() {
        String picture = "x..x" + "x..." + ".x.x" + "..x.";
        BitSet wrong = new BitSet();
        IntStream.range(0, 16).forEach(pixel -> wrong.set(pixel, picture.charAt(pixel) == 'x'));
        assertThat(ErrorRegions.of(wrong, 4)).isEqualTo(new ErrorRegions(2, 5));
    }
}
