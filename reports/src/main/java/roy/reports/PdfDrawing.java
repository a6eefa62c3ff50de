package roy.reports;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.pdfbox.cos.COSArray;
import org.apache.pdfbox.cos.COSString;
import org.apache.pdfbox.pdfwriter.compress.CompressParameters;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.pdmodel.PDPage;
import org.apache.pdfbox.pdmodel.PDPageContentStream;
import org.apache.pdfbox.pdmodel.common.PDRectangle;
import org.apache.pdfbox.pdmodel.font.PDType0Font;
import org.apache.pdfbox.pdmodel.graphics.state.PDExtendedGraphicsState;
import org.apache.pdfbox.util.Matrix;
import roy.data.Sha256;

/**
 * Draws a picture's shapes as a PDF with its font embedded. It has no date and no random
 * identifier.
 */
final class PdfDrawing {
  /** Points to a pixel. A wide picture then fits the text of a standard article. */
  private static final float SCALE = 0.5f;

  /** How far along its tangent a quarter circle's control point lies. */
  private static final float BEND = 0.5523f;

  private static final String FONT = "/org/apache/pdfbox/resources/ttf/LiberationSans-Regular.ttf";
  private static final Pattern SEGMENT = Pattern.compile("([MLh])(-?[\\d.]+)(?:,(-?[\\d.]+))?");

  private final PDPageContentStream page;
  private final PDType0Font font;
  private final Map<Float, PDExtendedGraphicsState> opacities = new HashMap<>();

  private PdfDrawing(PDPageContentStream page, PDType0Font font) {
    this.page = page;
    this.font = font;
  }

  static byte[] of(String title, int width, int height, List<Drawing.Shape> shapes) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (PDDocument document = new PDDocument();
        InputStream glyphs = Objects.requireNonNull(PDDocument.class.getResourceAsStream(FONT))) {
      PDPage sheet = new PDPage(new PDRectangle(SCALE * width, SCALE * height));
      document.addPage(sheet);
      document.getDocumentInformation().setTitle(title);
      COSString identifier =
          new COSString(Sha256.of(title.getBytes(StandardCharsets.UTF_8)).substring(0, 16));
      document.getDocument().setDocumentID(new COSArray(List.of(identifier, identifier)));
      try (PDPageContentStream page =
          new PDPageContentStream(
              document, sheet, PDPageContentStream.AppendMode.OVERWRITE, false)) {
        page.transform(new Matrix(SCALE, 0, 0, -SCALE, 0, SCALE * height));
        PdfDrawing drawing = new PdfDrawing(page, PDType0Font.load(document, glyphs));
        for (Drawing.Shape shape : shapes) {
          drawing.draw(shape);
        }
      }
      document.save(bytes, CompressParameters.NO_COMPRESSION);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  private static String text(Drawing.Shape shape, String name, String fallback) {
    return shape.attributes().getOrDefault(name, fallback);
  }

  private static float number(Drawing.Shape shape, String name) {
    return Float.parseFloat(text(shape, name, "1"));
  }

  private void draw(Drawing.Shape shape) throws IOException {
    page.saveGraphicsState();
    boolean stroked = shape.attributes().containsKey("stroke");
    int rgb =
        Integer.parseInt(text(shape, stroked ? "stroke" : "fill", Drawing.INK).substring(1), 16);
    float[] colour = {(rgb >> 16) / 255f, (rgb >> 8 & 255) / 255f, (rgb & 255) / 255f};
    if (stroked) {
      page.setStrokingColor(colour[0], colour[1], colour[2]);
      page.setLineWidth(number(shape, "stroke-width"));
      page.setLineJoinStyle(1);
      if (!text(shape, "stroke-dasharray", "none").equals("none")) {
        page.setLineDashPattern(new float[] {6, 4}, 0);
      }
    } else {
      page.setNonStrokingColor(colour[0], colour[1], colour[2]);
      page.setGraphicsStateParameters(
          opacities.computeIfAbsent(
              number(shape, "fill-opacity"),
              opacity -> {
                PDExtendedGraphicsState state = new PDExtendedGraphicsState();
                state.setNonStrokingAlphaConstant(opacity);
                return state;
              }));
    }
    if (shape.tag().equals("text")) {
      write(shape);
    } else {
      outline(shape);
      if (stroked) {
        page.stroke();
      } else {
        page.fill();
      }
    }
    page.restoreGraphicsState();
  }

  private void outline(Drawing.Shape shape) throws IOException {
    switch (shape.tag()) {
      case "line" -> {
        page.moveTo(number(shape, "x1"), number(shape, "y1"));
        page.lineTo(number(shape, "x2"), number(shape, "y2"));
      }
      case "rect" ->
          page.addRect(
              number(shape, "x"),
              number(shape, "y"),
              number(shape, "width"),
              number(shape, "height"));
      case "circle" -> circle(number(shape, "cx"), number(shape, "cy"), number(shape, "r"));
      default -> {
        float x = 0;
        float y = 0;
        for (MatchResult segment : SEGMENT.matcher(text(shape, "d", "")).results().toList()) {
          x = Float.parseFloat(segment.group(2)) + (segment.group(3) == null ? x : 0);
          y = segment.group(3) == null ? y : Float.parseFloat(segment.group(3));
          if (segment.group(1).equals("M")) {
            page.moveTo(x, y);
          } else {
            page.lineTo(x, y);
          }
        }
      }
    }
  }

  private void circle(float x, float y, float radius) throws IOException {
    float[][] spokes = {{radius, 0}, {0, radius}, {-radius, 0}, {0, -radius}, {radius, 0}};
    page.moveTo(x + radius, y);
    for (int k = 0; k < 4; k++) {
      float[] from = spokes[k];
      float[] to = spokes[k + 1];
      page.curveTo(
          x + from[0] + BEND * to[0],
          y + from[1] + BEND * to[1],
          x + to[0] + BEND * from[0],
          y + to[1] + BEND * from[1],
          x + to[0],
          y + to[1]);
    }
  }

  private void write(Drawing.Shape shape) throws IOException {
    String text = shape.text().codePoints().mapToObj(this::printable).collect(Collectors.joining());
    float width = (float) (font.getStringWidth(text) / 1000 * Drawing.FONT);
    String anchor = text(shape, "text-anchor", "start");
    page.beginText();
    page.setFont(font, (float) Drawing.FONT);
    page.setTextMatrix(
        new Matrix(
            1,
            0,
            0,
            -1,
            number(shape, "x")
                - (anchor.equals("end") ? width : anchor.equals("middle") ? width / 2 : 0),
            number(shape, "y")));
    page.showText(text);
    page.endText();
  }

  /** The font has Latin, Greek and Cyrillic. Any other letter is given by its code. */
  private String printable(int letter) {
    try {
      font.encode(Character.toString(letter));
      return Character.toString(letter);
    } catch (IllegalArgumentException | IOException lacking) {
      return Character.isISOControl(letter)
          ? " "
          : "[U+" + Integer.toHexString(letter).toUpperCase(Locale.ROOT) + "]";
    }
  }
}
