# The named queries that ship with Portolan. docs/syntax.md says what their captures mean.
# A section may name several grammars, and sections add up.

javascript, typescript, tsx:
  functions: |
    (function_declaration name: (_) @name) @function
    (generator_function_declaration name: (_) @name) @function
    (method_definition name: (_) @name) @function
    (variable_declarator name: (identifier) @name value: [(arrow_function) (function_expression)] @function)
    (pair key: (property_identifier) @name value: [(arrow_function) (function_expression)] @function)
    (assignment_expression
      left: (member_expression property: (_) @name)
      right: [(arrow_function) (function_expression)] @function)
  parameters: |
    (arrow_function parameter: (identifier) @parameter @parameters)
  classes: |
    (class_declaration name: (_) @name) @class
    (variable_declarator name: (identifier) @name value: (class) @class)
  imports: |
    (import_statement source: (string (string_fragment) @module)) @import
    (export_statement source: (string (string_fragment) @module)) @import
    (call_expression function: (import) arguments: (arguments . (string (string_fragment) @module))) @import
    ((call_expression function: (identifier) @_callee arguments: (arguments . (string (string_fragment) @module))) @import
      (#eq? @_callee "require"))

javascript:
  functions: |
    (field_definition property: (_) @name value: [(arrow_function) (function_expression)] @function)
  parameters: |
    (formal_parameters
      [(identifier) @parameter (object_pattern) @parameter (array_pattern) @parameter
       (assignment_pattern left: (_) @parameter) (rest_pattern (_) @parameter)]) @parameters

typescript, tsx:
  functions: |
    (method_signature name: (_) @name) @function
    (abstract_method_signature name: (_) @name) @function
    (public_field_definition name: (_) @name value: [(arrow_function) (function_expression)] @function)
  parameters: |
    (formal_parameters
      (required_parameter
        pattern: [(identifier) @parameter (object_pattern) @parameter (array_pattern) @parameter
                  (rest_pattern (_) @parameter)])) @parameters
    (formal_parameters (optional_parameter pattern: (_) @parameter)) @parameters
  classes: |
    (abstract_class_declaration name: (_) @name) @class
    (interface_declaration name: (_) @name) @class

python:
  functions: |
    (function_definition name: (_) @name) @function
    (function_definition body: (block . (expression_statement . (string) @doc .))) @function
  parameters: |
    (parameters
      [(identifier) @parameter
       (default_parameter name: (_) @parameter)
       (typed_default_parameter name: (_) @parameter)
       (typed_parameter . (identifier) @parameter)
       (typed_parameter . (list_splat_pattern (identifier) @parameter))
       (typed_parameter . (dictionary_splat_pattern (identifier) @parameter))
       (list_splat_pattern (identifier) @parameter)
       (dictionary_splat_pattern (identifier) @parameter)]) @parameters
  classes: |
    (class_definition name: (_) @name) @class
    (class_definition body: (block . (expression_statement . (string) @doc .))) @class
  imports: |
    (import_statement name: [(dotted_name) @module (aliased_import name: (_) @module)]) @import
    (import_from_statement module_name: (_) @module) @import

go:
  functions: |
    (function_declaration name: (_) @name) @function
    (method_declaration name: (_) @name) @function
    (method_declaration
      receiver: (parameter_list
        (parameter_declaration
          type: [(type_identifier) @owner (generic_type type: (_) @owner)
                 (pointer_type [(type_identifier) @owner (generic_type type: (_) @owner)])]))) @function
    (method_elem name: (_) @name) @function
  parameters: |
    (parameter_list (parameter_declaration (identifier) @parameter)) @parameters
    (parameter_list (variadic_parameter_declaration name: (_) @parameter)) @parameters
  classes: |
    (type_spec name: (_) @name type: [(struct_type) (interface_type)]) @class
  imports: |
    (import_spec path: (_ (_) @module)) @import

java:
  functions: |
    (method_declaration name: (_) @name) @function
    (constructor_declaration name: (_) @name) @function
  parameters: |
    (formal_parameters
      [(formal_parameter name: (_) @parameter)
       (spread_parameter (variable_declarator name: (_) @parameter))]) @parameters
  classes: |
    [(class_declaration name: (_) @name) (interface_declaration name: (_) @name)
     (enum_declaration name: (_) @name) (record_declaration name: (_) @name)] @class
  imports: |
    (import_declaration [(scoped_identifier) (identifier)] @module) @import

csharp:
  functions: |
    [(method_declaration name: (_) @name) (constructor_declaration name: (_) @name)
     (local_function_statement name: (_) @name)] @function
  parameters: |
    (parameter_list (parameter name: (_) @parameter)) @parameters
    (parameter_list name: (_) @parameter) @parameters
  classes: |
    [(class_declaration name: (_) @name) (interface_declaration name: (_) @name)
     (struct_declaration name: (_) @name) (record_declaration name: (_) @name)] @class
  imports: |
    (using_directive (_) @module .) @import

ruby:
  functions: |
    [(method name: (_) @name) (singleton_method name: (_) @name)] @function
  parameters: |
    (method_parameters
      [(identifier) @parameter (optional_parameter name: (_) @parameter) (keyword_parameter name: (_) @parameter)
       (splat_parameter name: (_) @parameter) (hash_splat_parameter name: (_) @parameter)
       (block_parameter name: (_) @parameter)]) @parameters
  classes: |
    [(class name: (_) @name) (module name: (_) @name)] @class
  imports: |
    ((call method: (identifier) @_callee arguments: (argument_list . (string . (string_content) @module .))) @import
      (#any-of? @_callee "require" "require_relative"))

php:
  functions: |
    [(function_definition name: (_) @name) (method_declaration name: (_) @name)] @function
  parameters: |
    (formal_parameters
      [(simple_parameter name: (variable_name (name) @parameter))
       (variadic_parameter name: (variable_name (name) @parameter))
       (property_promotion_parameter name: (variable_name (name) @parameter))]) @parameters
  classes: |
    [(class_declaration name: (_) @name) (interface_declaration name: (_) @name)
     (trait_declaration name: (_) @name) (enum_declaration name: (_) @name)] @class
  imports: |
    (namespace_use_declaration (namespace_use_clause . (_) @module)) @import
    (namespace_use_declaration (namespace_name) @module) @import
    [(require_expression (_ (string_content) @module)) (require_once_expression (_ (string_content) @module))
     (include_expression (_ (string_content) @module)) (include_once_expression (_ (string_content) @module))] @import

kotlin:
  functions: |
    (function_declaration name: (_) @name (function_value_parameters) @parameters) @function
    (function_declaration (function_body) @body) @function
  parameters: |
    (function_value_parameters (parameter . (identifier) @parameter)) @parameters
  classes: |
    [(class_declaration name: (_) @name) (object_declaration name: (_) @name)] @class
  imports: |
    (import (qualified_identifier) @module) @import
  highlights: |
    [(line_comment) (block_comment)] @comment
    [(string_literal) (multiline_string_literal) (character_literal)] @string
    [(number_literal) (float_literal)] @number
    (interpolation) @embedded
    (annotation) @attribute
    (user_type (identifier) @type)
    (class_declaration name: (_) @type)
    (function_declaration name: (_) @function)
    (call_expression . (identifier) @function)
    (parameter . (identifier) @variable.parameter)
    ((identifier) @constant.builtin (#any-of? @constant.builtin "true" "false" "null"))
    ["package" "import" "class" "interface" "object" "fun" "val" "var" "if" "else" "when" "for" "while" "do" "return"
     "throw" "try" "catch" "finally" "in" "is" "as" "this" "super" "constructor" "companion" "enum" "data" "sealed"
     "open" "abstract" "override" "private" "protected" "internal" "public" "suspend" "const" "typealias"] @keyword

scala:
  functions: |
    [(function_definition name: (_) @name) (function_declaration name: (_) @name)] @function
    [(function_definition (parameters) @parameters) (function_declaration (parameters) @parameters)] @function
  parameters: |
    (parameters (parameter name: (_) @parameter)) @parameters
  classes: |
    [(class_definition name: (_) @name) (object_definition name: (_) @name) (trait_definition name: (_) @name)] @class
  imports: |
    (import_declaration (identifier) @module) @import

swift:
  functions: |
    (function_declaration name: (simple_identifier) @name) @function @parameters
    (protocol_function_declaration name: (simple_identifier) @name) @function @parameters
    (init_declaration "init" @name) @function @parameters
  parameters: |
    [(function_declaration (parameter name: (simple_identifier) @parameter))
     (protocol_function_declaration (parameter name: (simple_identifier) @parameter))
     (init_declaration (parameter name: (simple_identifier) @parameter))] @parameters
  classes: |
    [(class_declaration name: (type_identifier) @name) (protocol_declaration name: (_) @name)] @class
    (class_declaration name: (user_type) @name) @extension
  imports: |
    (import_declaration (identifier) @module) @import

rust:
  functions: |
    [(function_item name: (_) @name) (function_signature_item name: (_) @name)] @function
  parameters: |
    (parameters [(parameter pattern: (_) @parameter) (self_parameter (self) @parameter)]) @parameters
  classes: |
    [(struct_item name: (_) @name) (enum_item name: (_) @name) (trait_item name: (_) @name)] @class
    (impl_item type: [(type_identifier) @name (generic_type type: (_) @name)]) @extension
  imports: |
    (use_declaration
      argument: [(identifier) @module (scoped_identifier) @module (use_as_clause path: (_) @module)
                 (scoped_use_list path: (_) @module) (use_wildcard (_) @module)]) @import
    (extern_crate_declaration name: (_) @module) @import

c, cpp:
  functions: |
    (function_definition
      declarator: [(function_declarator declarator: (_) @name parameters: (_) @parameters)
                   (_ (function_declarator declarator: (_) @name parameters: (_) @parameters))
                   (_ (pointer_declarator (function_declarator declarator: (_) @name parameters: (_) @parameters)))]) @function
  parameters: |
    (parameter_list
      (parameter_declaration
        declarator: [(identifier) @parameter (_ . (identifier) @parameter) (_ (type_qualifier) (identifier) @parameter)
                     (_ (_ . (identifier) @parameter))])) @parameters
  classes: |
    (struct_specifier name: (_) @name body: (_)) @class
    (type_definition type: (struct_specifier !name) declarator: (type_identifier) @name) @class
  imports: |
    (preproc_include path: [(system_lib_string) @module (string_literal (string_content) @module)]) @import

cpp:
  functions: |
    (function_definition
      declarator: [(function_declarator declarator: (qualified_identifier scope: (_) @owner name: (_) @name))
                   (_ (function_declarator declarator: (qualified_identifier scope: (_) @owner name: (_) @name)))]) @function
  parameters: |
    (parameter_list
      (optional_parameter_declaration declarator: [(identifier) @parameter (_ (identifier) @parameter)])) @parameters
  classes: |
    (class_specifier name: (_) @name body: (_)) @class

bash:
  functions: |
    (function_definition name: (_) @name) @function
  imports: |
    ((command name: (_) @_callee . argument: (_) @module) @import (#any-of? @_callee "source" "."))

hcl:
  highlights: |
    (comment) @comment
    [(string_lit) (quoted_template) (heredoc_template)] @string
    (template_interpolation) @embedded
    (numeric_lit) @number
    [(bool_lit) (null_lit)] @constant.builtin
    (block . (identifier) @keyword)
    (attribute . (identifier) @property)
    (function_call . (identifier) @function)
    ["if" "else" "endif" "for" "endfor" "in"] @keyword
