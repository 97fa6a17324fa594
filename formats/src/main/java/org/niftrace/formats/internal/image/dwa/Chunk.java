package org.niftrace.formats.internal.image.dwa;

import static org.niftrace.formats.internal.image.dwa.CorruptDataException.require;

import java.nio.ByteBuffer;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One tile, or one band of scan lines. */
final class Chunk {
    private final ByteBuffer bytes;
    private final List<Channel> channels;

    /** Null where compression would save nothing, and the samples are stored raw. */
    private final @Nullable Sections sections;

    Chunk(ByteBuffer bytes, List<Channel> channels, Area area) {
        this.bytes = bytes;
        this.channels = channels;
        long plainBytes = channels.stream().mapToLong(Channel::sampleBytes).sum() * area.width() * area.height();
        require(bytes.remaining() <= plainBytes, "the chunk is larger than its pixels");
        sections = bytes.remaining() == plainBytes ? null : new Sections(bytes, channels, area);
    }

    void decode(Target target) {
        if (sections == null) {
            Cursor samples = new Cursor(bytes);
            for (int row = 0; row < target.area().height(); row++) {
                for (int channel = 0; channel < channels.size(); channel++) {
                    copyRows(samples, channel, row, 1, false, target);
                }
            }
            return;
        }
        LossyDecoder lossy = new LossyDecoder(sections, target);
        sections.schemes().lossy().forEach(group -> lossy.decode(group, channels));
        int rows = target.area().height();
        Cursor deflated = sections.deflatedSamples();
        sections.schemes().deflated().forEach(channel -> copyRows(deflated, channel, 0, rows, false, target));
        Cursor runLength = sections.runLengthSamples();
        sections.schemes().runLength().forEach(channel -> copyRows(runLength, channel, 0, rows, true, target));
    }

    private void copyRows(Cursor input, int channel, int firstRow, int rows, boolean bytePlanes, Target target) {
        Channel format = channels.get(channel);
        int width = target.area().width();
        int count = width * rows;
        ByteBuffer samples = input.take((long) count * format.sampleBytes());
        if (target.wants(channel)) {
            int sampleStride = bytePlanes ? 1 : format.sampleBytes();
            int byteStride = bytePlanes ? count : 1;
            for (int index = 0; index < count; index++) {
                float value = format.sample(samples, index * sampleStride, byteStride);
                target.set(channel, index % width, firstRow + index / width, value);
            }
        }
    }
}
