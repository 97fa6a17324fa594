package org.niftrace.formats.internal.image.dwa;

import static org.niftrace.formats.internal.image.dwa.InverseDct.SAMPLES;
import static org.niftrace.formats.internal.image.dwa.InverseDct.SIDE;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.niftrace.core.internal.Half;
import org.niftrace.core.internal.Scalars;

/**
 * Decodes a chunk's lossy channels. The encoder applies a perceptual transfer curve, turns colours into luma and
 * chroma, and stores the cosine transform of each 8x8 block as halves; this undoes the steps in reverse.
 */
final class LossyDecoder {
    /** Codes from here up would be NaNs. Their low byte counts zeros, where 0 stands for the rest of the block. */
    private static final int ZERO_RUN = 0xFF00;

    private static final double GAMMA = 2.2;
    private static final int[] ZIGZAG = zigzag();
    private static final float[] LINEAR_OF_HALF = linearValues();

    private final Cursor acCoefficients;
    private final Cursor dcCoefficients;
    private final Target target;
    private final InverseDct transform = new InverseDct();

    LossyDecoder(Sections sections, Target target) {
        acCoefficients = sections.acCoefficients();
        dcCoefficients = sections.dcCoefficients();
        this.target = target;
    }

    static int blocksIn(Area area) {
        return Scalars.ceilDiv(area.width(), SIDE) * Scalars.ceilDiv(area.height(), SIDE);
    }

    /** Decodes the next group of channels: a single one, or red, green and blue. */
    void decode(List<Integer> group, List<Channel> channels) {
        Area area = target.area();
        boolean color = group.size() > 1;
        boolean curved = color || !channels.get(group.get(0)).perceptual();
        boolean wanted = group.stream().anyMatch(target::wants);
        // DC coefficients are stored channel by channel, but AC coefficients block by block.
        Cursor[] channelDc = new Cursor[group.size()];
        Arrays.setAll(channelDc, member -> new Cursor(dcCoefficients.take((long) blocksIn(area) * Short.BYTES)));
        float[][] blocks = new float[group.size()][SAMPLES];
        for (int top = 0; top < area.height(); top += SIDE) {
            for (int left = 0; left < area.width(); left += SIDE) {
                for (int member = 0; member < blocks.length; member++) {
                    readCoefficients(channelDc[member], blocks[member]);
                }
                if (wanted) {
                    reconstruct(blocks);
                    for (int member = 0; member < blocks.length; member++) {
                        store(blocks[member], group.get(member), left, top, curved);
                    }
                }
            }
        }
    }

    private void readCoefficients(Cursor channelDc, float[] block) {
        Arrays.fill(block, 0);
        block[0] = Half.toFloat(channelDc.uint16());
        int next = 1;
        while (next < SAMPLES) {
            int code = acCoefficients.uint16();
            if (code < ZERO_RUN) {
                block[ZIGZAG[next++]] = Half.toFloat(code);
            } else {
                next += code == ZERO_RUN ? SAMPLES : code - ZERO_RUN;
            }
        }
    }

    private void reconstruct(float[][] blocks) {
        for (float[] block : blocks) {
            transform.apply(block);
        }
        if (blocks.length > 1) {
            toRgb(blocks[0], blocks[1], blocks[2]);
        }
    }

    /** Converts Rec. 709 luma and chroma in place, with the factors rounded as the format has them. */
    private static void toRgb(float[] first, float[] second, float[] third) {
        for (int index = 0; index < SAMPLES; index++) {
            float luma = first[index];
            float blueChroma = second[index];
            float redChroma = third[index];
            first[index] = luma + 1.5747f * redChroma;
            second[index] = luma - 0.1873f * blueChroma - 0.4682f * redChroma;
            third[index] = luma + 1.8556f * blueChroma;
        }
    }

    private void store(float[] block, int channel, int left, int top, boolean curved) {
        int columns = Math.min(SIDE, target.area().width() - left);
        int rows = Math.min(SIDE, target.area().height() - top);
        for (int y = 0; y < rows; y++) {
            for (int x = 0; x < columns; x++) {
                int half = Half.fromFloat(block[y * SIDE + x]);
                target.set(channel, left + x, top + y, curved ? LINEAR_OF_HALF[half] : Half.toFloat(half));
            }
        }
    }

    /** JPEG's zigzag order: by diagonals from the top left, which run down and up in turn. */
    private static int[] zigzag() {
        return IntStream.range(0, SAMPLES)
                .boxed()
                .sorted(Comparator.comparingInt(LossyDecoder::diagonalOf)
                        .thenComparingInt(index -> diagonalOf(index) % 2 == 0 ? -index : index))
                .mapToInt(Integer::intValue)
                .toArray();
    }

    private static int diagonalOf(int index) {
        return index / SIDE + index % SIDE;
    }

    /** The curve is a power up to 1, and goes on from there as an exponential with the same slope. */
    private static float[] linearValues() {
        float[] values = new float[Half.VALUES];
        for (int half = 0; half < values.length; half++) {
            float encoded = Half.toFloat(half);
            if (Float.isFinite(encoded)) {
                double size = Math.abs(encoded);
                double linear = size <= 1 ? StrictMath.pow(size, GAMMA) : StrictMath.exp(GAMMA * (size - 1));
                values[half] = Half.toFloat(Half.fromFloat(Math.copySign((float) linear, encoded)));
            }
        }
        return values;
    }
}
