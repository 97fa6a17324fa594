package org.niftrace.formats.internal.image;

import java.nio.ByteBuffer;
import java.nio.FloatBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.lwjgl.PointerBuffer;
import org.lwjgl.system.MemoryStack;
import org.lwjgl.system.MemoryUtil;
import org.lwjgl.util.tinyexr.EXRAttribute;
import org.lwjgl.util.tinyexr.EXRBox2i;
import org.lwjgl.util.tinyexr.EXRChannelInfo;
import org.lwjgl.util.tinyexr.EXRHeader;
import org.lwjgl.util.tinyexr.EXRImage;
import org.lwjgl.util.tinyexr.EXRTile;
import org.lwjgl.util.tinyexr.EXRVersion;
import org.lwjgl.util.tinyexr.TinyEXR;
import org.niftrace.core.image.Bitmap;
import org.niftrace.core.image.Image;
import org.niftrace.core.internal.image.ImageSizes;
import org.niftrace.formats.internal.image.dwa.Channel;
import org.niftrace.formats.internal.image.dwa.DwaCompression;
import org.niftrace.formats.internal.image.dwa.DwaDecoder;
import org.niftrace.formats.internal.natives.NativeMemory;

/**
 * Decodes the colour or the gray of an OpenEXR file, in scan lines or tiles. Tinyexr reads every header,
 * and the pixels unless they are DWAA or DWAB.
 */
final class ExrDecoder {
    private static final int MAGIC = 0x762F3101;

    /** Deflate shrinks data 1,032 times at best, and a sample has at least two bytes. */
    private static final int MAX_SAMPLES_PER_BYTE = 1032;

    private static final int INCREASING_Y = 0;

    /** The magic number and the version, which tinyexr's length of the header leaves out. */
    private static final int PREAMBLE_BYTES = 8;

    private final EncodedImage file;
    private final ByteBuffer bytes;
    private final EXRVersion version;
    private final EXRHeader header;
    private final EXRImage content;
    private final PointerBuffer message;

    private ExrDecoder(EncodedImage file, ByteBuffer bytes, MemoryStack stack) {
        this.file = file;
        this.bytes = bytes;
        version = EXRVersion.calloc(stack);
        header = EXRHeader.calloc(stack);
        content = EXRImage.calloc(stack);
        message = stack.callocPointer(1);
    }

    static boolean recognizes(byte[] bytes) {
        return bytes.length >= Integer.BYTES && ByteBuffer.wrap(bytes).getInt() == MAGIC;
    }

    static Image image(EncodedImage file) {
        return read(file, decoder -> decoder.picture(false)).toImage();
    }

    static Bitmap bitmap(EncodedImage file) {
        return read(file, decoder -> decoder.picture(true)).toBitmap(file);
    }

    /** All channels of floats and halves; empty for DWA, of which only colours can be read. */
    static Optional<ExrContent> decodeAll(EncodedImage file) {
        return read(file, ExrDecoder::decodeAll);
    }

    private static <T> T read(EncodedImage file, Function<ExrDecoder, T> reader) {
        try (NativeMemory memory = new NativeMemory();
                MemoryStack stack = MemoryStack.stackPush()) {
            ExrDecoder decoder = new ExrDecoder(file, memory.copyOf(ExrParts.picturePart(file)), stack);
            try {
                return reader.apply(decoder);
            } finally {
                TinyEXR.nFreeEXRHeader(decoder.header.address());
            }
        }
    }

    /** Frees the message that a failed call left, and returns its first line. */
    static String takeMessage(PointerBuffer message) {
        long address = message.get(0);
        if (address == MemoryUtil.NULL) {
            return "invalid data";
        }
        String text = MemoryUtil.memASCII(address);
        TinyEXR.nFreeEXRErrorMessage(address);
        return text.lines().findFirst().orElse("invalid data").strip();
    }

    /** The display window, which is black and transparent where the file has no pixels. */
    private LinearPixels picture(boolean withAlpha) {
        Optional<DwaCompression> dwa = DwaCompression.find(bytes);
        // Tinyexr refuses a header that names DWA, so our copy of the file names no compression.
        dwa.ifPresent(compression -> bytes.put(compression.offset(), (byte) TinyEXR.TINYEXR_COMPRESSIONTYPE_NONE));
        readHeader(dwa.isPresent() ? DwaCompression.MAX_SAMPLES_PER_BYTE : MAX_SAMPLES_PER_BYTE);
        int[] channels = pictureChannels(withAlpha);
        float[] values = dwa.isPresent() ? dwaDecoder(dwa.get()).decode(channels) : load(() -> assemble(channels));
        LinearPixels stored = new LinearPixels(width(), height(), channels.length, values);
        if (!attributes().containsKey(ExrContent.STRAIGHT_ALPHA)) {
            stored.unpremultiply();
        }
        EXRBox2i data = header.data_window();
        EXRBox2i display = header.display_window();
        int width = display.max_x() - display.min_x() + 1;
        int height = display.max_y() - display.min_y() + 1;
        ImageSizes.checkHeader(file.source, width, height, ImageSizes.crediblePixels(file.bytes.length));
        if (width != width() || height != height()) {
            file.requireHeap(width, height, channels.length * Float.BYTES);
        }
        return stored.placed(
                (long) data.min_x() - display.min_x(), (long) data.min_y() - display.min_y(), width, height);
    }

    private Optional<ExrContent> decodeAll() {
        if (DwaCompression.find(bytes).isPresent()) {
            return Optional.empty();
        }
        readHeader(MAX_SAMPLES_PER_BYTE);
        List<String> names = floatChannels();
        return Optional.of(load(() -> {
            SortedMap<String, float[]> channels = new TreeMap<>();
            names.stream()
                    .filter(name -> !name.isEmpty())
                    .forEach(name -> channels.put(name, assemble(names.indexOf(name))));
            return new ExrContent(content.width(), content.height(), channels, attributes());
        }));
    }

    /** Those of the header's attributes that are strings. */
    private Map<String, String> attributes() {
        Map<String, String> attributes = new HashMap<>();
        Stream.ofNullable(header.custom_attributes())
                .flatMap(EXRAttribute.Buffer::stream)
                .filter(attribute -> attribute.typeString().equals("string") && attribute.size() > 0)
                .forEach(attribute -> attributes.put(
                        attribute.nameString(), MemoryUtil.memUTF8(Objects.requireNonNull(attribute.value()))));
        return attributes;
    }

    private <T> T load(Supplier<T> reader) {
        check(TinyEXR.LoadEXRImageFromMemory(content, header, bytes, message));
        try {
            return reader.get();
        } finally {
            TinyEXR.nFreeEXRImage(content.address());
        }
    }

    /** The channels' names, with an empty one for each that holds whole numbers. */
    private List<String> floatChannels() {
        return IntStream.range(0, header.num_channels())
                .mapToObj(channel -> header.pixel_types().get(channel) == TinyEXR.TINYEXR_PIXELTYPE_UINT
                        ? ""
                        : header.channels().get(channel).nameString())
                .toList();
    }

    private DwaDecoder dwaDecoder(DwaCompression compression) {
        List<Channel> channels = header.channels().stream()
                .map(info -> new Channel(info.nameString(), info.pixel_type(), info.p_linear() != 0))
                .toList();
        if (Channel.haveAmbiguousOrder(channels)) {
            file.warn("the order of its DWA layers depends on the program that wrote it, so another layer may show;"
                    + " save it with ZIP or PIZ to be sure");
        }
        return new DwaDecoder(
                file.source,
                bytes,
                channels,
                width(),
                height(),
                header.data_window().min_y(),
                header.tiled(),
                header.tiled() ? header.tile_size_x() : width(),
                header.tiled() ? header.tile_size_y() : compression.scanLines(),
                PREAMBLE_BYTES + header.header_len());
    }

    private int width() {
        return header.data_window().max_x() - header.data_window().min_x() + 1;
    }

    private int height() {
        return header.data_window().max_y() - header.data_window().min_y() + 1;
    }

    private void readHeader(int maxSamplesPerByte) {
        check(TinyEXR.ParseEXRVersionFromMemory(version, bytes));
        if (version.non_image()) {
            throw file.error("deep EXR files are not supported");
        }
        check(TinyEXR.ParseEXRHeaderFromMemory(header, version, bytes, message));
        long maxPixels = (long) bytes.remaining() * maxSamplesPerByte / Math.max(1, header.num_channels());
        ImageSizes.checkHeader(file.source, width(), height(), maxPixels);
        if (header.tiled()) {
            ImageSizes.checkHeader(file.source, header.tile_size_x(), header.tile_size_y(), maxPixels);
        }
        // The line order only says how blocks lie in the file, but tinyexr would turn the picture over for it.
        header.line_order(INCREASING_Y);
        for (int channel = 0; channel < header.num_channels(); channel++) {
            EXRChannelInfo info = header.channels().get(channel);
            if (info.x_sampling() != 1 || info.y_sampling() != 1) {
                throw file.error("subsampled EXR channels are not supported; save it as RGB");
            }
            if (header.pixel_types().get(channel) == TinyEXR.TINYEXR_PIXELTYPE_HALF) {
                header.requested_pixel_types().put(channel, TinyEXR.TINYEXR_PIXELTYPE_FLOAT);
            }
        }
    }

    /** The numbers of the channels for red, green and blue, and for alpha if it is wanted and there. */
    private int[] pictureChannels(boolean withAlpha) {
        List<String> names = floatChannels();
        return ExrLayers.choose(names.stream().filter(name -> !name.isEmpty()).toList(), file).channels().stream()
                .limit(withAlpha ? Bitmap.CHANNELS : Image.CHANNELS)
                .filter(name -> !name.isEmpty() && names.contains(name))
                .mapToInt(names::indexOf)
                .toArray();
    }

    /** The given channels, pixel by pixel. */
    private float[] assemble(int... channels) {
        int width = content.width();
        int height = content.height();
        float[] pixels = new float[width * height * channels.length];
        PointerBuffer planes = content.images();
        EXRTile.Buffer tiles = content.tiles();
        if (planes != null) {
            copyBlock(planes, channels, new Block(0, 0, width, height), pixels);
        } else if (tiles != null) {
            int tileWidth = header.tile_size_x();
            int tileHeight = header.tile_size_y();
            for (EXRTile tile : tiles) {
                Block block = new Block(tile.offset_x(), tile.offset_y(), tileWidth, tileHeight);
                copyBlock(tile.images(header.num_channels()), channels, block, pixels);
            }
        } else {
            throw file.error("the EXR file holds no pixels");
        }
        return pixels;
    }

    private void copyBlock(PointerBuffer planes, int[] channels, Block block, float[] pixels) {
        long left = (long) block.column() * block.width();
        long top = (long) block.row() * block.height();
        if (left < 0 || left >= content.width() || top < 0 || top >= content.height()) {
            throw file.error("the file is corrupt: a tile lies outside the picture");
        }
        int columns = Math.min(block.width(), content.width() - (int) left);
        int rows = Math.min(block.height(), content.height() - (int) top);
        for (int channel = 0; channel < channels.length; channel++) {
            FloatBuffer plane = planes.getFloatBuffer(channels[channel], block.width() * block.height());
            for (int y = 0; y < rows; y++) {
                int firstPixel = (int) ((top + y) * content.width() + left);
                for (int x = 0; x < columns; x++) {
                    pixels[(firstPixel + x) * channels.length + channel] = plane.get(y * block.width() + x);
                }
            }
        }
    }

    private void check(int status) {
        if (status == TinyEXR.TINYEXR_SUCCESS) {
            return;
        }
        String reason = takeMessage(message);
        boolean unsupported = status == TinyEXR.TINYEXR_ERROR_UNSUPPORTED_FORMAT
                || status == TinyEXR.TINYEXR_ERROR_UNSUPPORTED_FEATURE;
        throw file.error(
                unsupported
                        ? "this kind of EXR file is not supported; save it with ZIP or PIZ (" + reason + ")"
                        : "the file is cut off or corrupt (" + reason + ")");
    }

    /** One cell in a grid of equal blocks, which may reach past the picture's edge. */
    private record Block(int column, int row, int width, int height) {}
}
