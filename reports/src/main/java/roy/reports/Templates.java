package roy.reports;

import freemarker.template.Configuration;
import freemarker.template.TemplateException;
import freemarker.template.TemplateExceptionHandler;
import java.io.IOException;
import java.io.StringWriter;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import roy.data.RecordFields;

/** Renders the Freemarker templates. Those ending in ftlh and ftlx escape every value. */
public final class Templates {
  private static final String FOLDER = "roy/reports/templates/";
  private static final Pattern NOT_IN_XML =
      Pattern.compile("[\\x00-\\x08\\x0B\\x0C\\x0E-\\x1F\\uFFFE\\uFFFF]");

  private Templates() {}

  /** The resources that exhibits are rendered from, which belong in their stages' keys. */
  public static List<String> ofExhibits() {
    return List.of(
        FOLDER + "table.ftlh",
        FOLDER + "table.tex.ftl",
        FOLDER + "table.docx.ftlx",
        FOLDER + "drawing.ftlx");
  }

  /** Likewise for the page that gathers them. */
  public static List<String> ofPage() {
    return List.of(
        FOLDER + "report.ftlh",
        FOLDER + "layout.ftlh",
        FOLDER + "style.css",
        FOLDER + "drawing.ftlx");
  }

  /** Likewise for the page of an audit. */
  public static List<String> ofAudit() {
    return List.of(FOLDER + "audit.ftlh", FOLDER + "layout.ftlh", FOLDER + "style.css");
  }

  /** Likewise for the list of studies. */
  public static List<String> ofIndex() {
    return List.of(FOLDER + "index.ftlh", FOLDER + "layout.ftlh", FOLDER + "style.css");
  }

  static String render(String template, Map<String, ?> model) {
    StringWriter text = new StringWriter();
    try {
      Holder.FREEMARKER.getTemplate(template).process(plain(model), text);
    } catch (IOException | TemplateException e) {
      throw new IllegalStateException("template " + template + " failed", e);
    }
    return text.toString();
  }

  /** Turns records into maps, so that templates reach data and never methods. */
  private static Object plain(Object value) {
    Map<String, Object> fields = new LinkedHashMap<>();
    if (value instanceof String text) {
      return NOT_IN_XML.matcher(text).replaceAll(" ");
    } else if (value instanceof List<?> list) {
      return list.stream().map(Templates::plain).toList();
    } else if (value instanceof Map<?, ?> map) {
      map.forEach((key, item) -> fields.put((String) key, plain(item)));
    } else if (value instanceof Record record) {
      RecordFields.of(record).forEach((name, item) -> fields.put(name, plain(item)));
    } else {
      return value;
    }
    return fields;
  }

  /** Keeps Freemarker from loading until something is rendered. */
  private static final class Holder {
    static final Configuration FREEMARKER = configure();

    private static Configuration configure() {
      Configuration configuration = new Configuration(Configuration.VERSION_2_3_34);
      configuration.setClassLoaderForTemplateLoading(Templates.class.getClassLoader(), FOLDER);
      configuration.setDefaultEncoding("UTF-8");
      configuration.setLocale(Locale.ROOT);
      configuration.setLocalizedLookup(false);
      configuration.setNumberFormat("computer");
      configuration.setTemplateExceptionHandler(TemplateExceptionHandler.RETHROW_HANDLER);
      configuration.setLogTemplateExceptions(false);
      return configuration;
    }
  }
}
